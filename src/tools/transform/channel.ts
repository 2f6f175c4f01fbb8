/** What a host offers while it hands over a file. */
export interface Channel {
  warn(message: string): void;
  info?(message: string): void;
  addWatchFile?(path: string): void;
}
