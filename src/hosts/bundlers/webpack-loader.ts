import { parseId, type Processor } from './processor';

interface LoaderContext {
  resource: string;
  sourceMap?: boolean;
  getOptions(): { processor: Processor };
  addDependency(path: string): void;
  cacheable(flag: boolean): void;
  emitWarning(warning: Error): void;
  callback(error: null, code: string, map?: object): void;
}

function loader(this: LoaderContext, code: string, earlierMap?: object): void {
  const { path, tag } = parseId(this.resource);
  const processed = this.getOptions().processor.module(code, path, tag, {
    warn: (message) => this.emitWarning(Object.assign(new Error(message), { stack: undefined })),
    addWatchFile: (file) => this.addDependency(file),
  });
  if (!processed) return this.callback(null, code, earlierMap);
  if (processed.volatile) this.cacheable(false);
  const map = this.sourceMap ? processed.map?.() : undefined;
  this.callback(null, processed.code, map && { ...map });
}

export = loader;
