/** @ignore */
kept();
// @if false
lost();
// @endif
