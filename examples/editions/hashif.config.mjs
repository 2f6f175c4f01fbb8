// `npm run vite` builds the free edition, and `HASHIF_BUILD=pro npm run vite` the other. So do `webpack` and `next`.
export default {
  strict: true,
  redact: true,
  build: 'free',
  directives: { debug: Boolean(process.env.DEBUG) },
  builds: {
    free: { symbols: { PRO: false } },
    pro: { symbols: { PRO: true } },
  },
};
