export const HELP = `Conditional compilation, written in comments.

Usage
  hashif [paths…] [options]                apply the directives; with no path, stdin to stdout
  hashif run [options] -- COMMAND…         run any command in a copy of the project that has only one build
  hashif check [paths…] [--types]          find the faults of every build
  hashif audit [OUTPUT…] [--src PATH…]     find code of other builds in built files
  hashif retire -D NAME[=value]… [paths…]  take decided symbols out of the source
  hashif symbols [paths…] [--json]         list the symbols and the lines they guard
  hashif lsp [--stdio] [--build NAME]      serve an editor, in front of TypeScript 7's language server

Options
  -D, -m NAME[=value]      define a symbol; the value is JSON where it is JSON, else a string
  --build NAME             choose one of the configuration's builds; default: HASHIF_BUILD
  --config FILE            read the options from this file, not the nearest hashif.config.*
  --no-config              read no configuration
  --filename NAME          the name of the text on stdin, which gives its language
  -h, --help               show this text
  -v, --version            show the version

To apply the directives
  -o FILE                  write the one result to FILE
  --out-dir DIR            write the results under DIR, and copy the other files
  -w, --watch              with --out-dir: keep it fresh
  --in-place               rewrite the files; toggles unless --output says otherwise
  --output MODE            strip (default), blank (keeps line numbers) or toggle (can be undone)
  --source-map             write source maps
  --redact                 blank the losing text in those maps

For run
  --out PATH               after a command that succeeds, replace PATH in the project by the copy's; default: outputs
  -w, --watch              keep the copy fresh while the command runs

For check and audit
  --format FORMAT          text (default), json, github or sarif; --json is short for the second
  --configurations FILE    check: the sets of symbols that you ship, in place of the builds
  --types                  check: also type-check each build, with the project's TypeScript
  -p, --project FILE       check: the tsconfig.json for that
  --src PATH…              audit: the sources of the build; default: the project
  --min-verified PERCENT   audit: fail unless this share of what the build removes is verified absent

For retire
  -U NAME                  the symbol is never defined
  --dry-run                print a diff, and change nothing

Examples
  hashif src/app.js -D DEBUG -D 'API="v2"'
  hashif src --out-dir dist --build free
  hashif src --in-place -D BROWSER
  cat page.html | hashif --filename page.html -D BETA
  hashif run --build free --out dist -- npm run build
  hashif check src --types --format github
  hashif audit dist --src src --build free
  hashif retire -D NEW_CHECKOUT src --dry-run

Exit code: 0 done, 1 a fault in a source file or a leak, 2 a wrong call. For run, that of the command.
`;
