const app = <App />;
