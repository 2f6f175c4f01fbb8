<nav
  // #if A
  role="root"
  // #endif
>
  Hello
  {/* #if A */}
  <Purge />
  {/* #endif */}
  // #if A
  &amp; more
  // #endif
  world
</nav>;
