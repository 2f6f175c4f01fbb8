/** @ignore */
kept();
