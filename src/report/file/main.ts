import { attachControls } from "../controls.js";

attachControls(document);
