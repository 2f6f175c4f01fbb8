import { preprocess } from '../../src/api';
import { program, transform } from './babel';

/** The result and the codes of the warnings, which for a script must be the same through Babel. */
export function built(filename, source, more) {
  const options = { symbols: { A: false }, onDiagnostic() {}, ...more };
  const { code, diagnostics } = preprocess(source, { ...options, filename });
  const codes = diagnostics.map((each) => each.code);
  if (/\.jsx?$/.test(filename)) {
    const result = transform(source, options, filename);
    expect([program(result.code), result.metadata.hashif.diagnostics.map((each) => each.code)]).toEqual([
      program(code),
      codes,
    ]);
  }
  return [code, ...codes];
}
