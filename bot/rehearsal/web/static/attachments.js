// The paper clip: a pin, a photo or a sheet.

import { choose } from "./dialogs.js";
import { el } from "./dom.js";
import { pickPin } from "./picker.js";
import { props, word } from "./props.js";
import { complain, post } from "./server.js";

const SHEET_NAME = "makers.csv";

export function attach(role) {
  choose(role, word("phone.attach"), [
    [word("attach.location"), () => pickPin(role)],
    [word("attach.photo"), () => browse(role, "photo", "image/jpeg,image/png,image/webp,image/gif")],
    [word("attach.sample_photo"), () => sendSample(role, "photo")],
    [word("attach.document"), () => browse(role, "document", "")],
    [word("attach.sample_sheet"), () => sendSample(role, "document")],
    [word("attach.save_sheet"), () => el("a", { href: "/samples/document", download: SHEET_NAME }).click()],
  ]);
}

function browse(role, kind, accept) {
  const input = el("input", { type: "file", accept });
  input.onchange = () => upload(role, kind, input.files[0], input.files[0].name);
  input.click();
}

async function sendSample(role, kind) {
  const file = await fetch(`/samples/${kind}`).then((reply) => reply.blob(), () => null);
  if (file) upload(role, kind, file, SHEET_NAME);
  else complain(word("activity.stopped"));
}

function upload(role, kind, file, name) {
  if (file.size > props.max_bytes) complain(`${word("error.too_large")} ${props.max_bytes / 2 ** 20} MB.`);
  else post(`/phones/${role}/${kind}?${new URLSearchParams({ name })}`, file);
}
