import { isDeepStrictEqual } from 'node:util';
import { resolveOptions } from '../../compiler/core/options';
import { agreedOptions } from '../../project/config/instances';
import { BUNDLER_OPTIONS, type BundlerOptions } from '../../project/config/options';
import { Transformer } from './transformer';

/** The key under which a plugin shows its options to other instances of hashif. */
const OPTIONS = Symbol.for('hashif.options');

/** One instance of a plugin. It may be used in several roots and modes, and beside other instances. */
export class Instance {
  /** To be spread into the plugin's object. */
  readonly mark: object;
  private readonly known: { where: string; options: BundlerOptions; transformer: Transformer }[] = [];

  constructor(private readonly options: BundlerOptions = {}) {
    resolveOptions(options, BUNDLER_OPTIONS);
    this.mark = { [OPTIONS]: options };
  }

  /** Its options, as agreed with the other instances among the `plugins` of a host. */
  optionsAmong(plugins: unknown): BundlerOptions {
    const all = [plugins]
      .flat(Infinity)
      .map((plugin) => (plugin as { [OPTIONS]?: BundlerOptions } | undefined)?.[OPTIONS]);
    return agreedOptions(this.options, all.filter((other) => other && other !== this.options) as BundlerOptions[]);
  }

  transformerAt(root: string, mode?: string, plugins?: unknown): Transformer {
    const [where, options] = [`${root}\0${mode}`, this.optionsAmong(plugins)];
    const known = this.known.find((each) => each.where === where && isDeepStrictEqual(each.options, options));
    if (known) return known.transformer;
    const transformer = new Transformer(options, { root, mode });
    this.known.push({ where, options, transformer });
    return transformer;
  }
}
