<p>
  You have {}
  <b>many</b>
  {} notes
</p>;
