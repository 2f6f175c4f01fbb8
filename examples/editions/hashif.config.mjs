// `npm run build:free` and `npm run build:pro` make what you would ship: Vite's build, in a copy that has only one edition.
// The scripts `vite`, `webpack` and `next` show each tool's plugin. They build the free edition, or that of `HASHIF_BUILD`.
export default {
  build: 'free',
  builds: {
    free: { symbols: { PRO: false } },
    pro: { symbols: { PRO: true } },
  },
  only: { 'src/pro': 'PRO' },
  outputs: ['dist/vite'],
  entry: ['index.html', 'app/**'],
  // `hashif run` copies the whole repository, whose other files are not this app's.
  include: ['src', 'app'],
  directives: { debug: Boolean(process.env.DEBUG) },
  strict: true,
  redact: true,
};
