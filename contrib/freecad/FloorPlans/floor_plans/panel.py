"""The task panel: choose the brief, search, step through the alternatives and insert one."""

from __future__ import annotations

from concurrent.futures import Future
from threading import Thread
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from floor_plans import RefusalError
from floor_plans.brief import DocumentBrief, read_brief
from floor_plans.building import insert
from floor_plans.service import Alternative, Search, Service

_SETTINGS = "User parameter:BaseApp/Preferences/Mod/FloorPlans"
_PICTURE_SIZE = QtCore.QSize(360, 250)


class Panel:
    def __init__(self, document: Any) -> None:
        self._document = document
        self._settings = FreeCAD.ParamGet(_SETTINGS)
        self._search: Search | None = None
        self._outcome: Future[list[Alternative]] = Future()
        self._alternatives: list[Alternative] = []
        self._outline: tuple[str, str] | None = None
        """The names of the object and of its face, kept for when the selection has gone."""
        self.form = [self._search_form(), self._service_form()]
        self._timer = QtCore.QTimer(self.form[0], interval=100)
        self._timer.timeout.connect(self._watch)
        self._show_state("Select the outline: a closed sketch, or a level face.")

    def getStandardButtons(self) -> int:
        close = QtGui.QDialogButtonBox.Close
        return int(getattr(close, "value", close))  # Qt 6 has enums where Qt 5 has numbers

    def reject(self) -> bool:
        self._cancel()
        self._timer.stop()
        self._save_settings()
        return True

    def _search_form(self) -> QtGui.QWidget:
        form = QtGui.QWidget(windowTitle="Floor plans")
        self.sheet = QtGui.QComboBox()
        for sheet in self._document.findObjects("Spreadsheet::Sheet"):
            self.sheet.addItem(sheet.Label, sheet.Name)
        self.count = QtGui.QSpinBox(minimum=1, maximum=10, value=3)
        self.seed = QtGui.QSpinBox(maximum=9999, toolTip="Another seed gives other plans.")
        self.generate = QtGui.QPushButton("Generate", clicked=self._generate)
        self.cancel = QtGui.QPushButton("Cancel", clicked=self._cancel)
        self.progress = QtGui.QProgressBar(textVisible=False)
        self.status = QtGui.QLabel(wordWrap=True, textFormat=QtCore.Qt.PlainText)
        self.choice = QtGui.QComboBox()
        self.choice.currentIndexChanged.connect(self._show_alternative)
        self.picture = QtGui.QLabel(alignment=QtCore.Qt.AlignCenter)
        self.unmet = QtGui.QLabel(wordWrap=True, textFormat=QtCore.Qt.PlainText)
        self.insert = QtGui.QPushButton("Insert", clicked=self._insert)
        rows = QtGui.QFormLayout(form)
        rows.addRow("Spreadsheet", self.sheet)
        rows.addRow("Alternatives", self.count)
        rows.addRow("Seed", self.seed)
        rows.addRow(self.cancel, self.generate)
        for row in (self.progress, self.status, self.choice, self.picture, self.unmet, self.insert):
            rows.addRow(row)
        return form

    def _service_form(self) -> QtGui.QWidget:
        form = QtGui.QWidget(windowTitle="Service")
        self.address = QtGui.QLineEdit(self._settings.GetString("Address", "http://127.0.0.1:8000"))
        self.token = QtGui.QLineEdit(self._settings.GetString("Token"))
        self.token.setEchoMode(QtGui.QLineEdit.Password)
        rows = QtGui.QFormLayout(form)
        rows.addRow("Address", self.address)
        rows.addRow("Token", self.token)
        return form

    def _save_settings(self) -> None:
        self._settings.SetString("Address", self.address.text())
        self._settings.SetString("Token", self.token.text())

    def _brief(self) -> DocumentBrief:
        for selected in FreeCADGui.Selection.getSelectionEx(self._document.Name):
            if selected.Object.isDerivedFrom("Part::Feature"):
                faces = [name for name in selected.SubElementNames if name.startswith("Face")]
                self._outline = selected.Object.Name, faces[0] if faces else ""
        if not (self._outline and (source := self._document.getObject(self._outline[0]))):
            raise RefusalError("Select the outline first: a closed sketch, or a level face.")
        if not (sheet := self._document.getObject(self.sheet.currentData() or "")):
            raise RefusalError("List the rooms in a spreadsheet, and open this panel again.")
        return read_brief(source, self._outline[1], sheet)

    def _generate(self) -> None:
        self._save_settings()
        try:
            brief = self._brief()
        except RefusalError as refusal:
            self._show_state(str(refusal))
            return
        service = Service(self.address.text(), self.token.text())
        self._search = Search(service, brief, self.count.value(), self.seed.value())
        self._outcome = Future()
        Thread(target=_settle, args=(self._outcome, self._search), daemon=True).start()
        self._offer([])
        self._timer.start()
        self._show_state(self._search.message)

    def _cancel(self) -> None:
        if self._timer.isActive():
            self._search.cancelled.set()
            self._timer.stop()
            self._show_state("Cancelled.")

    def _watch(self) -> None:
        search = self._search
        if not self._outcome.done():
            self.progress.setMaximum(0 if search.fraction is None else 100)
            self.progress.setValue(round(100 * (search.fraction or 0)))
            self._show_state(search.message)
            return
        self._timer.stop()
        if error := self._outcome.exception():
            self._show_state(str(error))
            return
        self._offer(self._outcome.result())
        self._show_state("\n".join(search.warnings))

    def _offer(self, alternatives: list[Alternative]) -> None:
        self._alternatives = alternatives
        self.choice.clear()
        for number, alternative in enumerate(alternatives, 1):
            met = sum(wish["met"] for wish in alternative.wishes)
            self.choice.addItem(f"Plan {number} meets {met} of {len(alternative.wishes)} wishes")

    def _show_alternative(self, index: int) -> None:
        if index < 0:
            return
        alternative = self._alternatives[index]
        picture = QtGui.QPixmap()
        picture.loadFromData(alternative.picture)
        self.picture.setPixmap(
            picture.scaled(_PICTURE_SIZE, QtCore.Qt.KeepAspectRatio, QtCore.Qt.SmoothTransformation)
        )
        self.unmet.setText("\n".join(w["text"] for w in alternative.wishes if not w["met"]))

    def _insert(self) -> None:
        index = self.choice.currentIndex()
        label = f"Plan {index + 1}"
        QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
        try:
            insert(self._document, self._search.brief, self._alternatives[index], label)
        except Exception as error:
            self._show_state(f"FreeCAD could not build {label}: {error}")
        else:
            self._show_state(f"{label} is in the document. Undo takes it out again.")
        finally:
            QtGui.QApplication.restoreOverrideCursor()
            FreeCADGui.Selection.clearSelection()  # Draft selects what it makes

    def _show_state(self, message: str) -> None:
        is_searching = self._timer.isActive()
        self.status.setText(message)
        self.generate.setEnabled(not is_searching)
        self.cancel.setEnabled(is_searching)
        self.progress.setVisible(is_searching)
        for widget in (self.choice, self.picture, self.unmet, self.insert):
            widget.setVisible(bool(self._alternatives))


def _settle(outcome: Future[list[Alternative]], search: Search) -> None:
    """An executor would do this too, but FreeCAD could not quit until its search had ended."""
    try:
        outcome.set_result(search.run())
    except Exception as error:
        outcome.set_exception(error)
