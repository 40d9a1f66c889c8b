"""What is known of each student's submission, and what its answers are worth."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from actuarial_lib.course.assignments import handouts
from actuarial_lib.course.assignments.keys import Record
from actuarial_lib.course.assignments.marking.files import File, Sender
from actuarial_lib.course.assignments.marking.mending import Work, read_work
from actuarial_lib.course.assignments.marking.owners import Roster
from actuarial_lib.course.assignments.marking.running import Job, Run
from actuarial_lib.course.questions.sheets import Item


@dataclass
class Submission:
    """One student's. It has no ``code`` if nothing that they sent could be read."""

    path: str
    sender: Sender | None
    code: list[str] | None = None
    #: The text cells that are not the handout's.
    words: list[str] = field(default_factory=list)
    mended: list[str] = field(default_factory=list)
    #: What needs the lecturer's eye.
    doubts: list[str] = field(default_factory=list)
    #: Of its job, so that what has not changed is not run again.
    digest: str = ""
    run: Run = field(default_factory=Run)
    #: The work that earlier runs marked in its place: the path for each :attr:`fingerprint`.
    replaced: dict[str, str] = field(default_factory=dict)

    @property
    def fingerprint(self) -> str:
        """The same for the same work, whatever its file is called."""
        return hashlib.sha256(repr((self.code, self.words)).encode()).hexdigest()

    def follow(self, earlier: Submission) -> None:
        """Take the place of what the student had handed in before."""
        # A file that came by mail gets its feedback through the platform too.
        self.sender = self.sender or earlier.sender
        if earlier.code is not None:
            self.replaced = earlier.replaced | {earlier.fingerprint: earlier.path}
            self.replaced.pop(self.fingerprint, None)

    def as_fields(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> Submission:
        sender = fields["sender"] and Sender(**fields["sender"])
        return cls(**{**fields, "sender": sender, "run": Run(**fields["run"])})


@dataclass(frozen=True)
class Judged:
    """An item's ``marks`` are None while it waits for the lecturer."""

    item: Item
    given: str
    marks: float | None
    reply: str
    is_missing: bool = False


def judge(item: Item, submission: Submission) -> Judged:
    if item.task.answer is None:
        if submission.words:
            return Judged(item, "", None, "Your lecturer marks this part.")
        return Judged(item, "", 0, "No written answer was found.", is_missing=True)
    value = submission.run.answers.get(item.variable)
    if value is None:
        return Judged(item, "", 0, f"{item.variable} was given no value.", is_missing=True)
    if isinstance(value, list):
        reply = f"{item.variable} holds a {value[0]}, and not one number."
        return Judged(item, "", 0, reply, is_missing=True)
    verdict = item.task.answer.key.judge(value)
    given = value if isinstance(value, str) else f"{value:.10g}"
    is_unread = verdict.message.startswith("Give one number")
    return Judged(
        item, given, item.task.marks * verdict.correct, verdict.after_the_event, is_unread
    )


@dataclass
class Sorting:
    """The files by student, with a job for each that can be run, and those that are nobody's."""

    submissions: dict[str, Submission]
    jobs: dict[str, Job]
    unmatched: list[str]


def sort_files(files: Sequence[File], record: Record, roster: Roster, seconds: float) -> Sorting:
    works = {id(file): read_work(file) for file in files}
    owned, unmatched = defaultdict[str, list[File]](list), list[str]()
    guessed = set()
    for group in _groups(files):
        addressed = [roster.addressed(w.addressee) for f in group if (w := works[id(f)])]
        senders, named = roster.senders(group[0]), set[str]().union(*addressed)
        fitting = senders & named or senders or named
        if len(fitting) == 1:
            owned[min(fitting)] += group
            guessed |= fitting if group[0].sender and not senders else set()
        else:
            cause = "fits several students" if fitting else "fits no student of the class"
            unmatched += [f"{file.path} {cause}, and was not marked." for file in group]

    found = Sorting({}, {}, unmatched)
    for folder, own in owned.items():
        readable = [work for file in own if (work := works[id(file)])]
        submission = found.submissions[folder] = Submission(own[0].path, own[0].sender)
        if folder in guessed:
            submission.doubts.append(
                "The sender's name is not in the class, so the handout's was used."
            )
        if not readable:
            causes = "; ".join(f"{f.path}: {f.fault or 'it is no notebook'}" for f in own)
            submission.doubts.append(f"Unreadable, and not marked. {causes}.")
            continue
        work = _take(readable, folder, roster, record, submission)
        beside = {file.own_name: file.content for file in own if not works[id(file)]}
        found.jobs[folder] = Job(work.code, beside, seconds)
        submission.digest = hashlib.sha256(repr(found.jobs[folder]).encode()).hexdigest()
    return found


def _groups(files: Iterable[File]) -> list[list[File]]:
    groups = defaultdict[object, list[File]](list)
    for file in files:
        groups[file.delivery].append(file)
    return list(groups.values())


def _take(
    works: list[Work], folder: str, roster: Roster, record: Record, submission: Submission
) -> Work:
    """Of several, the newest that has answers and is the student's own. It is never the best."""

    def is_own(work: Work) -> bool:
        return folder in (roster.addressed(work.addressee) or {folder})

    work = max(works, key=lambda w: (w.has_answers, is_own(w), w.file.changed, len(w.file.path)))
    submission.path, submission.sender = work.file.path, work.file.sender
    submission.code, submission.mended = work.code, work.mended
    if others := [other.file.path for other in works if other is not work]:
        submission.doubts.append(f"Double: this one was marked, and not {', '.join(others)}.")
    if not is_own(work):
        other = record["students"][min(roster.addressed(work.addressee))]
        submission.doubts.append(
            f"Someone else's: this is the handout of {other['name']} ({other['id']}). It was "
            "marked by the sender's own numbers."
        )
    if work.calls_solver:
        submission.doubts.append(
            "It calls our solver or looks for the key. The solver was refused."
        )
    if (title := work.title) and title != record["name"] and work.addressee:
        submission.doubts.append(f"It is headed {title!r}, and may be another assignment.")
    submission.words = handouts.own_words(work.prose)
    return work
