/** The edition to build: `EDITION=pro npm run webpack`. `DEBUG=1` keeps the `#debug` lines. */
const name = process.env.EDITION ?? 'free';

module.exports = {
  name,
  options: { symbols: { PRO: name === 'pro' }, directives: { debug: Boolean(process.env.DEBUG) }, strict: true },
};
