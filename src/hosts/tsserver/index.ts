import { editorPlugin } from './plugin';

export = editorPlugin(() => true);
