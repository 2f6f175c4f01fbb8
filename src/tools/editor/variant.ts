import type { Source } from '../../compiler/core/source';
import { type Projection, projectionOf } from '../view/projection';
import { isLive, plainView, type View } from '../view/view';

/** The project's scripts as the editor has them, saved or not. A file keeps its `Source` until its text changes. */
export interface Scripts {
  paths(): Iterable<string>;
  sourceAt(path: string): Source | undefined;
}

/** A place in a file. Without an offset it is the whole file. */
export interface Spot {
  path: string;
  offset?: number | undefined;
}

/** A view with the text that TypeScript is served for it. */
export interface Served extends View, Projection {
  /** No two have the same. */
  version: number;
}

let versions = 0;

export function served(view: View): Served {
  return { ...view, ...projectionOf(view), version: versions++ };
}

/** The project under one choice of symbols: a build of the configuration, or one that is made up to reach a branch. */
export class Variant {
  /** Its key in `builds`, if it has one. */
  name: string | undefined;
  private readonly views = new WeakMap<Source, Served | undefined>();

  /**
   * A host keeps one instance of TypeScript for each `slot`. Each build has its own, and the made-up variants share one.
   * `description` names the variant in a message. `newView` gives nothing for a file without directives.
   */
  constructor(
    readonly slot: string,
    readonly description: string,
    private readonly scripts: Scripts,
    private readonly newView: (file: Source) => Served | undefined,
    /** The files that differ from the editor's, in a variant that tries an edit out. */
    readonly trial: ReadonlyMap<string, Source> = new Map(),
  ) {}

  viewAt(path: string): Served | undefined {
    const file = this.sourceAt(path);
    return file && this.viewOf(file);
  }

  /** The same, with a view that has the whole text where the directives come to nothing. */
  servedAt(path: string): Served {
    return this.viewAt(path) ?? served(plainView(this.sourceAt(path)!));
  }

  /** Also for a text that a file does not have yet. */
  viewOf(file: Source): Served | undefined {
    if (!this.views.has(file)) this.views.set(file, this.newView(file));
    return this.views.get(file);
  }

  /** What TypeScript is served. It is empty for a file that does not exist. */
  textAt(path: string): string {
    return this.viewAt(path)?.text ?? this.sourceAt(path)?.text ?? '';
  }

  has({ path, offset }: Spot): boolean {
    const view = this.viewAt(path);
    return offset === undefined ? !view?.isAbsent : isLive(view, offset);
  }

  /** The same variant with another text for one file that has directives, to put a question in another way. */
  serving(path: string, text: string): Variant {
    return new Variant(this.slot, this.description, this.scripts, (file) => {
      const view = this.viewOf(file);
      return view && file.filename === path ? { ...view, text, version: versions++ } : view;
    });
  }

  /** The same variant of a project in which some files are changed or new. */
  withFiles(files: ReadonlyMap<string, Source>): Variant {
    return new Variant(this.slot, this.description, this.scripts, (file) => this.viewOf(file), files);
  }

  private sourceAt(path: string): Source | undefined {
    return this.trial.get(path) ?? this.scripts.sourceAt(path);
  }
}

/** Asks each variant only once. */
export function remembered<T>(ask: (variant: Variant) => T): (variant: Variant) => T {
  const answers = new Map<Variant, T>();
  return (variant) => {
    if (!answers.has(variant)) answers.set(variant, ask(variant));
    return answers.get(variant)!;
  };
}
