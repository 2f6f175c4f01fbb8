enum Level {
  Low,
  High,
}
type Mode = 'a' | 'c';
interface Shape {
  size: number;
}
