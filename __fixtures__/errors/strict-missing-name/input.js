// #if A
import { ipc } from 'shell';
// #endif
ipc.send();
