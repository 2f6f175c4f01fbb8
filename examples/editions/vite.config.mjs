import hashif from 'babel-plugin-hashif/vite';
import edition from './edition.js';

export default {
  base: './',
  plugins: [hashif(edition.options)],
  build: { outDir: `dist/vite/${edition.name}` },
};
