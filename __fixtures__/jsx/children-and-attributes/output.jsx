<nav>
  Hello
  world
</nav>;
