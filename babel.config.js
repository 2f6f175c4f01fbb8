// For Jest, which runs the TypeScript in src directly. The package itself is built by tsc.
module.exports = {
  presets: ['@babel/preset-typescript'],
  plugins: ['@babel/plugin-transform-modules-commonjs'],
};
