import type { Lexer } from '../1-scan/lexer';
import type { Settings } from '../core/options';

export interface ParseOptions {
  settings: Settings;
  lexer: Lexer;
  /** The result will be toggled, so nothing may be done to the text that cannot be undone. */
  reversible?: boolean;
  /** `#code` stays a directive, and toggle marks stay comments. */
  keepsHidden?: boolean;
  /** The scan is to go on behind the last directive. */
  needsAllComments?: boolean;
  /** Keep nothing but this tag's block. */
  pick?: string | undefined;
}
