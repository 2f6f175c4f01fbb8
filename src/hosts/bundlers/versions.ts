import { HashifError } from '../../compiler/core/diagnostics';

/** For a host that is known not to work with us, and would crash or ship every branch. */
export function refuseOlder(host: string, oldest: string): never {
  throw new HashifError(
    'unsupported',
    `hashif's plugin needs ${host} ${oldest} or later. Upgrade it, or take the plugin out and build with \`hashif run -- COMMAND\`, which works with any version.`,
  );
}
