/**
 * Rows of values in which every two variables take every pair of their values.
 *
 * Any two variables differ in some bit of their index. So for each bit, the variables are split into two camps, and
 * the camps take all pairs of values, each camp in step.
 */
export function* pairwise(domains: ReadonlyMap<string, readonly unknown[]>): Generator<Map<string, unknown>> {
  const variables = [...domains];
  const seen = new Set<string>();
  for (let bit = 1; bit === 1 || bit < variables.length; bit *= 2) {
    const camp = (index: number): number => Number((index & bit) !== 0);
    const widest = (side: number): number =>
      variables.reduce((most, [, domain], index) => (camp(index) === side ? Math.max(most, domain.length) : most), 1);
    const [first, second] = [widest(0), widest(1)];
    for (let pair = 0; pair < first * second; pair++) {
      const picks = [pair % first, Math.floor(pair / first)];
      const indices = variables.map(([, domain], index) => picks[camp(index)]! % domain.length);
      if (seen.has(indices.join())) continue;
      seen.add(indices.join());
      yield new Map(variables.map(([key, domain], index) => [key, domain[indices[index]!]]));
    }
  }
}
