import { startChallenges } from "./challenges.js";
import { startFigures } from "./figures.js";
import { linkFolds } from "./folds.js";
import { startGame } from "./game.js";
import { guardClicks } from "./pointer.js";
import { openAtSection } from "./sections.js";

guardClicks();
linkFolds();
startGame();
startChallenges();
startFigures();
openAtSection();
