"""The controls that hold the parts list. Text that they replace can always be brought back."""

from typing import Any

import ipywidgets

from ..._models.validation import InputError
from . import lists, markup


class ListEditor:
    def __init__(self) -> None:
        examples = [(f"{name} ({size})", name) for name, size in lists.EXAMPLES.items()]
        self.example = ipywidgets.Dropdown(
            options=[("Choose…", ""), *examples], description="Example"
        )
        self.upload = ipywidgets.FileUpload(accept=".csv,.tsv,.txt,.xlsx", description="Upload")
        self.encoding = ipywidgets.Dropdown(
            options=list(lists.ENCODINGS.items()), description="Encoding"
        )
        self.text = ipywidgets.Textarea(description="Parts list, as CSV", rows=9)
        self.undo = ipywidgets.Button(description="Bring back the last list", disabled=True)
        self.message = ipywidgets.HTML()
        sources = ipywidgets.HBox([self.example, self.encoding, self.upload, self.undo])
        self.box = ipywidgets.VBox([sources.add_class("sk-fields"), self.message, self.text])

        self._replaced: list[str] = []
        self._file: tuple[str, bytes] | None = None  # kept until an edit, for another encoding
        self.example.observe(self._on_example, "value")
        self.upload.observe(self._on_upload, "value")
        self.encoding.observe(lambda _: self._file and self.load_file(*self._file), "value")
        self.text.observe(self._on_edit, "value")
        self.undo.on_click(self._on_undo)

    def load_example(self, name: str) -> None:
        self._replace(lists.example_text(name), f"Loaded the example {name}, with invented data.")

    def load_file(self, name: str, data: bytes) -> None:
        try:
            self._replace(lists.file_text(data, self.encoding.value or None), f"Loaded {name}.")
        except InputError as error:
            refusal = f"Cannot load {name}: {error}. The list below is unchanged."
            self.message.value = markup.note(refusal, alert=True)
        self._file = name, data

    def _replace(self, text: str, message: str) -> None:
        if self.text.value not in ("", text):
            self._replaced.append(self.text.value)
        self._show(text, message)

    def _show(self, text: str, message: str) -> None:
        self.text.value = text
        self.message.value = markup.note(message)
        self.undo.disabled = not self._replaced

    def _on_example(self, change: Any) -> None:
        if change.new:
            self.load_example(change.new)
            self.example.value = ""  # so that it can be chosen again

    def _on_upload(self, change: Any) -> None:
        for file in change.new:
            self.load_file(file["name"], bytes(file["content"]))
        self.upload.value = ()  # so that the same file can be sent again

    def _on_edit(self, _: object) -> None:
        self._file, self.message.value = None, ""

    def _on_undo(self, _: object) -> None:
        """The list on show goes to the far end of the queue, so that it is not lost either."""
        if self._replaced:
            self._replaced.insert(0, self.text.value)
            self._show(self._replaced.pop(), "Brought back an earlier list. Press again for more.")
