import { startChallenges } from "./challenges.js";
import { startFigures } from "./figures.js";
import { linkFolds } from "./folds.js";
import { startGame } from "./game.js";
import { followHistory } from "./history.js";
import { linkSections } from "./links.js";
import { guardClicks } from "./pointer.js";
import { openAtPlace } from "./sections.js";

followHistory();
guardClicks();
linkFolds();
linkSections();
startGame();
startChallenges();
startFigures();
openAtPlace();
