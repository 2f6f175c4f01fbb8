require('../support/register').testRegister(require('./support'));
