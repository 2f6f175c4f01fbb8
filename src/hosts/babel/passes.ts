import type { compileSource } from './compile';
import type { parseForLinting } from './eslint';
import type { compileTree } from './foreign-tree';
import type { recrawl } from './scope';
import type { fromStart } from './start';

// What the plugin loads for its first file with a directive.

export { compileSource } from './compile';
export { parseForLinting } from './eslint';
export { compileTree } from './foreign-tree';
export { recrawl } from './scope';
export { fromStart } from './start';
