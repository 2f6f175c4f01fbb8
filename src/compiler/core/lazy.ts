/** Makes a value when it is first asked for. Each process pays at its start for what is loaded or built at once. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

export const babelParser = lazy(() => require('@babel/parser') as typeof import('@babel/parser'));
