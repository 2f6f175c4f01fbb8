load("de");
load("fr");
import de from './de';
import fr from './fr';
