const app = (
  /* #if A */
  <Guard>
  {/* #endif */}
    <App />
  </Guard>
);
