// #if IS_BROWSER
import { readName } from './cookies';
const where: string = 'your browser';
// #else
import { readName } from './session';
const where: string = 'the server';
// #endif

export function Greeting() {
  // #debug
  console.log('rendering in', where);
  return (
    <p>
      Hello {readName()}, from {where}.
      {/* #if IS_BROWSER */}
      <button onClick={() => location.reload()}>Again</button>
      {/* #endif */}
    </p>
  );
}
