import { setUpControls, showControls } from "./controls.js";
import { byId } from "./dom.js";
import { showGuide } from "./guide.js";
import { Phone } from "./phone.js";
import { translate, word } from "./props.js";
import { watch } from "./server.js";
import { ROLES, setUpTabs } from "./tabs.js";

const phones = ROLES.map((role) => new Phone(role));
let run, language;

function show(state) {
  document.body.dataset.activity = state?.activity ?? "stopped";
  if (!state) return showGuide({ activity: "stopped" });
  run ??= state.run;
  if (run !== state.run) return location.reload();
  if (language !== state.language) speak(state.language);
  showControls(state);
  for (const phone of phones) phone.show(state.phones[phone.role], state);
  showGuide(state);
}

function speak(wanted) {
  language = document.documentElement.lang = byId("language").value = wanted;
  document.title = `Recull · ${word("page.title")}`;
  translate(document);
}

byId("phones").append(...phones.map((phone) => phone.root));
setUpTabs();
setUpControls();
watch(show);
