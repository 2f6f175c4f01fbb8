import fc from 'fast-check';
import { preprocess } from '../src/api';
import { program, transform } from './support/babel';
import { runs } from './support/fuzz';
import { configuration, optionsOf, writer } from './support/programs';

const filename = fc.constantFrom('input.jsx', 'input.tsx');

describe('on generated programs', () => {
  test('the plugin gives what deleting the text by hand gives', () => {
    const holds = (write, chosen, file) => {
      const source = write();
      const { code } = transform(source, optionsOf(chosen), file);
      expect({ source, code }).toEqual({ source, code: program(write(chosen), file) });
      expect(transform(source, optionsOf(chosen), file, { comments: true }).code).not.toMatch(
        /#(?:else|debug|if [!B])/,
      );
    };
    fc.assert(fc.property(writer, configuration, filename, holds), runs(400));
  });

  test.each(['strip', 'blank'])('preprocess gives the same program, with output %s', (output) => {
    const holds = (write, chosen, file) => {
      const source = write();
      const { code } = preprocess(source, { ...optionsOf(chosen), filename: file, output });
      expect({ source, code: program(code, file) }).toEqual({ source, code: program(write(chosen), file) });
      if (output === 'blank') expect(code.split('\n')).toHaveLength(source.split('\n').length);
    };
    fc.assert(fc.property(writer, configuration, filename, holds), runs(400));
  });

  test('after any toggle, the same symbols give the same bytes', () => {
    const holds = (write, first, second) => {
      const source = write();
      fc.pre(!source.includes('<W>'));
      const toggle = (text, chosen) =>
        preprocess(text, { ...optionsOf(chosen), filename: 'input.jsx', output: 'toggle' }).code;
      const toggled = toggle(source, second);
      expect({ source, text: toggle(toggle(source, first), second) }).toEqual({ source, text: toggled });
      // Directives among JSX children stay, and part the text around them.
      if (!source.includes('<p'))
        expect({ source, code: program(toggled) }).toEqual({ source, code: program(write(second)) });
      const reopened = transform(toggle(source, first), { ...optionsOf(second), uncomment: '// # ' }).code;
      expect({ source, code: reopened }).toEqual({ source, code: program(write(second)) });
    };
    fc.assert(fc.property(writer, configuration, configuration, holds), runs(300));
  });
});

describe('with a block between any two tokens', () => {
  const SAMPLES = [
    'import d , { a , b as c } from "m" ; export { a } ; export const k = [ 1 , 2 , ... c ] , l = { a , b : 2 } ;',
    'function f ( a , b = 1 , ... r ) { "first" ; "more" ; if ( a ) g ( a , b ) ; else h ( ) ; return a , b , r ; }',
    'let a = 1 \n let b = a \n ; [ a ] . map ( x => x + 1 ) \n f ( ) \n g ( - a ) \n `t` . length',
    'class C extends D { static x = 1 ; #p \n get v ( ) { return this . #p } set v ( n ) { } [ k ] ( ) { } }',
    'switch ( a ) { case 1 : b ( ) ; break ; case 2 : default : c ( ) ; } o : for ( ; ; ) d ( ) ; do e ( ) ; while ( a ) ; z ( ) ;',
    'type T < A , B > = A | B | null ; interface I { a : 1 ; b ( ) : 2 } enum E { X , Y = 5 , Z } use ( E ) ;',
    'try { a ( ) ; } catch ( e ) { b ( ) ; } finally { c ( ) ; } x = a ? b : c ; y = new F ( 1 , 2 ) ; z = [ , a , , b ] ;',
  ].map((sample) => sample.split(' '));
  const cut = fc
    .constantFrom(...SAMPLES)
    .chain((tokens) => fc.tuple(fc.constant(tokens), fc.nat(tokens.length), fc.nat(8)));
  const attempt = (action) => {
    try {
      return action();
    } catch {
      return 'refused';
    }
  };

  test('the plugin and preprocess agree, and follow plain deletion unless a separator or a body is at stake', () => {
    let accepted = 0;
    const holds = ([tokens, from, length]) => {
      const [before, lost, after] = [
        tokens.slice(0, from),
        tokens.slice(from, from + length),
        tokens.slice(from + length),
      ];
      const source = [...before, '/* #if A */', ...lost, '/* #endif */', ...after].join(' ');
      const code = attempt(() => transform(source, {}, 'input.ts').code);
      const viaText = attempt(() =>
        program(preprocess(source, { filename: 'input.ts', onDiagnostic() {} }).code, 'input.ts'),
      );
      expect({ source, code }).toEqual({ source, code: viaText });
      if (code !== 'refused' && lost.length > 0) accepted++;

      const isMended = /^(?:[,|:)]|else|do)$/.test(before.at(-1)) || after[0] === ',' || lost.includes('\n');
      if (!isMended)
        expect({ source, code }).toEqual({
          source,
          code: attempt(() => program([...before, ...after].join(' '), 'input.ts')),
        });
    };
    const parameters = runs(1500);
    fc.assert(fc.property(cut, holds), parameters);
    // The two would also agree if they refused everything.
    expect(accepted / parameters.numRuns).toBeGreaterThan(0.09);
  });
});
