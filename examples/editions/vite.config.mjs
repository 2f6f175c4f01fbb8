import hashif from 'babel-plugin-hashif/vite';

export default {
  plugins: [hashif()],
  build: { outDir: 'dist/vite', sourcemap: true },
};
