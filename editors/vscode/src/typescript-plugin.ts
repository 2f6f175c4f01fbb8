import { editorPlugin } from '../../../src/hosts/tsserver/plugin';

// tsserver may start before the extension has told it whether the workspace is trusted.
export = editorPlugin((config) => 'isTrusted' in config && config.isTrusted === true);
