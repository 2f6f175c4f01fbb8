import { deserialize, serialize } from 'node:v8';
import { isRecord } from '../../compiler/core/options';
import { digestOf } from '../../project/config/fingerprint';
import type { BundlerOptions } from '../../project/config/options';
import type { Whereabouts } from '../../project/config/project';
import { Instance } from '../../tools/transform/instance';
import type { Transformer } from '../../tools/transform/transformer';

// A loader may run in another process, as under thread-loader and Turbopack, so its options must survive JSON.

/** What our own plugins give the loader. Users give it `BundlerOptions`. */
export interface PackedOptions {
  /** The options, with all that JSON would lose but functions. */
  packed: string;
  root: string;
  mode: string | undefined;
  /** It makes the options differ whenever the result could, for the caches that look at them. */
  fingerprint: string;
}

const FUNCTION = '\0function';

/** In the plugin's own process, the loader uses the plugin's transformer, functions and all. */
const transformers = new Map<string, Transformer>();

const keyOf = (options: object): string => JSON.stringify(options);

export function packOptions(
  options: BundlerOptions,
  transformer: Transformer,
  root: string,
  mode: string | undefined,
): PackedOptions {
  const plain = mapValues({ ...options, onDiagnostic: undefined }, (value) =>
    typeof value === 'function' ? FUNCTION : value,
  );
  const packed = { packed: serialize(plain).toString('base64'), root, mode, fingerprint: transformer.fingerprint };
  transformers.set(keyOf(packed), transformer);
  return packed;
}

/** The transformer for the options of a loader, which a plugin has packed or a user has written. */
export function transformerOfOptions(options: PackedOptions | BundlerOptions, where: Whereabouts): Transformer {
  const isPacked = 'packed' in options;
  const key = isPacked ? keyOf(options) : digestOf(options, where);
  if (!transformers.has(key)) {
    const own = isPacked ? unpack(options.packed) : options;
    transformers.set(
      key,
      new Instance(own).transformerAt(isPacked ? options.root : where.root, isPacked ? options.mode : where.mode),
    );
  }
  return transformers.get(key)!.refresh();
}

function unpack(packed: string): BundlerOptions {
  const missing = (): never => {
    throw new Error(
      'a function in the options cannot reach a loader in another process. Move it into hashif.config.js',
    );
  };
  return mapValues(deserialize(Buffer.from(packed, 'base64')), (value) =>
    value === FUNCTION ? missing : value,
  ) as BundlerOptions;
}

function mapValues(value: unknown, change: (value: unknown) => unknown, copies = new Map<unknown, object>()): unknown {
  if (!isRecord(value) && !Array.isArray(value)) return change(value);
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  return Object.assign(
    copy,
    Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapValues(item, change, copies)])),
  );
}
