import { startChallenges } from "./challenges.js";
import { startFigures } from "./figures.js";
import { startGame } from "./game.js";
import { guardClicks } from "./pointer.js";

guardClicks();
startGame();
startChallenges();
startFigures();
