/* global requireHost */
import hashif from '../../src';

export const babel = requireHost('@babel/core');
export const isBabel8 = babel.version.startsWith('8');
export const presetReact = [requireHost('@babel/preset-react'), { runtime: 'automatic', development: false }];
export const presetTypeScript = requireHost('@babel/preset-typescript');

export const lines = (...texts) => texts.join('\n');

export function babelOptions(filename = 'input.jsx', more = {}) {
  const presets = [
    ...(filename.endsWith('x') ? [presetReact] : []),
    ...(/\.tsx?$/.test(filename) ? [presetTypeScript] : []),
  ];
  return { filename, presets, configFile: false, babelrc: false, comments: false, minified: true, ...more };
}

/** What Babel makes of a text without hashif. Two texts are the same program if this is equal. */
export function program(source, filename, more) {
  return babel.transformSync(source, babelOptions(filename, more)).code;
}

export function transform(source, options, filename, more = {}) {
  const plugins = [[hashif, { onDiagnostic() {}, ...options }], ...(more.plugins ?? [])];
  return babel.transformSync(source, babelOptions(filename, { ...more, plugins }));
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
