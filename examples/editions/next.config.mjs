import withHashif from 'babel-plugin-hashif/next';

export default withHashif({ output: 'export', distDir: 'dist/next' });
