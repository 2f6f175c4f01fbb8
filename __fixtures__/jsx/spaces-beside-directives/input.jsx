<p>
  You have {/* #if A */}
  <b>many</b>
  {/* #endif */} notes
</p>;
