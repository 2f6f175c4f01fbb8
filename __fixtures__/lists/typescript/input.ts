enum Level {
  Low,
  // #if A
  Mid,
  // #endif
  High,
}
type Mode = 'a' | /* #if A */ 'b' /* #endif */ | 'c';
interface Shape {
  // #if A
  debug(): void;
  // #endif
  size: number;
}
