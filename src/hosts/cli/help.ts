export const HELP = `Conditional compilation, written in comments.

Usage
  hashif [paths…] [options]           apply the directives; with no path, stdin to stdout
  hashif check [paths…] [options]     find the faults of every configuration
  hashif symbols [paths…] [--json]    list the symbols and the lines they guard

Options
  -D, -m NAME[=value]      define a symbol; the value is JSON where it is JSON, else a string
  --build NAME             choose one of the configuration's builds; default: HASHIF_BUILD
  --config FILE            read the options from this file, not the nearest hashif.config.*
  --no-config              read no configuration
  -o FILE                  write the one result to FILE
  --out-dir DIR            write the results under DIR, and copy the other files
  -w, --watch              with --out-dir: keep it fresh
  --in-place               rewrite the files; toggles unless --output says otherwise
  --output MODE            strip (default), blank (keeps line numbers) or toggle (can be undone)
  --source-map             write source maps
  --redact                 blank the losing text in those maps
  --filename NAME          the name of the text on stdin, which gives its language
  --configurations FILE    check: the sets of symbols that you ship, as a list
  --json                   check, symbols: print JSON
  -h, --help               show this text
  -v, --version            show the version

Examples
  hashif src/app.js -D DEBUG -D 'API="v2"'
  hashif src --out-dir dist -D PRO=false
  hashif src --in-place -D BROWSER
  cat page.html | hashif --filename page.html -D BETA
  hashif check src --configurations builds.json

Exit code: 0 done, 1 a fault in a source file, 2 a wrong call.
`;
