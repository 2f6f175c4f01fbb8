const path = require('node:path');
const HtmlWebpackPlugin = require('html-webpack-plugin');

module.exports = {
  mode: 'production',
  // So that you can read what each edition holds.
  optimization: { minimize: false },
  entry: './src/main.tsx',
  output: { path: path.join(__dirname, 'dist/webpack'), clean: true },
  resolve: { extensions: ['.tsx', '.ts', '.js'] },
  module: {
    rules: [
      {
        test: /\.tsx?$/,
        loader: 'babel-loader',
        options: {
          cacheDirectory: true,
          presets: [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'],
          plugins: ['hashif'],
        },
      },
    ],
  },
  plugins: [new HtmlWebpackPlugin({ templateContent: '<!doctype html><title>Notes</title><div id="app"></div>' })],
};
