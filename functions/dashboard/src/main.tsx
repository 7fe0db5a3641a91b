import { render } from "preact";
import { App } from "./App";
import { takeKeyFromAddress } from "./address";

takeKeyFromAddress();
render(<App />, document.getElementById("app") as Element);
