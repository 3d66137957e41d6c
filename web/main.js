import { startFigures } from "./figures.js";
import { startGame } from "./game.js";

startGame();
startFigures();
