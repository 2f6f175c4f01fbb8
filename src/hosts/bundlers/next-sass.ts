import { type PackedOptions, transformerOfOptions } from './loader-options';
import { findSass, hookSass } from './styles/sass';

// The implementation of Sass that Turbopack's sass-loader is given: the project's own, which reads partials through us.

const sass = findSass(process.cwd(), __dirname);
if (!sass) throw new Error('Install `sass` to use Sass files.');

export = hookSass(sass, (packed) => {
  const transformer = transformerOfOptions(packed as PackedOptions, { root: process.cwd() });
  return (text, path) => transformer.text(text, path, { warn: console.warn });
});
