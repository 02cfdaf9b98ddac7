"""Do one run in a process of its own, follow it, and end it on time."""

import os
import pickle
import selectors
import socket
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from typing import NamedTuple

import msgspec

from mmbp.engine.proof.updates import Update
from mmbp.formats.options import Note
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.runner.host import Host, Stopped, blocking_pair
from mmbp.runner.hosts import hosts
from mmbp.runner.isolation import messages
from mmbp.runner.isolation.lifetime import kill_group
from mmbp.runner.loadout import Loadout
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.record import Record
from mmbp.runner.run import Run
from mmbp.runner.transcript import Transcript

GRACE_SECONDS = 1.0
"""How long after its limit a solver may still hand in what it has."""

_POLL_SECONDS = 0.05
_START_SECONDS = 30
_KILL_SECONDS = 0.6
_SHUTDOWN_SECONDS = 0.5
_LOG_BYTES = 1 << 18


class Outcome(NamedTuple):
    """A run's record, the end of its solver's output if something went wrong, and the updates that no ledger took."""

    record: Record
    log: bytes = b""
    updates: Sequence[Update] = ()


def supervise(run: Run, instance: Instance, stopped: Stopped, note: Note, ledger: Ledger | None = None) -> Outcome:
    """Do the run. Whatever the solver does, there is a record."""
    transcript = Transcript(run, instance.leading(run.k), ledger=ledger)
    transcribe(transcript, stopped, note)
    record = transcript.record()
    return Outcome(record, bytes(transcript.output) if record.message else b"", transcript.updates)


def transcribe(transcript: Transcript, stopped: Stopped, note: Note) -> None:
    """Do a transcript's run."""
    with hosts.in_use():
        _attempt(transcript, stopped, note)
        if not (transcript.started or transcript.ended or transcript.cut_short):
            _attempt(transcript, stopped, note)  # the host was lost just then, through no fault of this run
    if not transcript.ended and not transcript.cut_short:
        # A job is killed one process at a time. If the runner is next, the solver was not at fault.
        time.sleep(_SHUTDOWN_SECONDS)
        transcript.cut_short = "interrupted" if stopped() else None


def _attempt(transcript: Transcript, stopped: Stopped, note: Note) -> None:
    try:
        host = hosts.ready(Loadout.of(transcript.run, transcript.instance), stopped, note)
    except InputError as error:
        transcript.ended = messages.Ended(0, "error", messages.one_line(str(error)))
        return
    if host and host.loaded:
        transcript.libraries = host.loaded.libraries
        _execute(host, transcript, stopped)
    else:
        transcript.cut_short = "interrupted"


def _execute(host: Host, transcript: Transcript, stopped: Stopped) -> None:
    with ExitStack() as stack:
        link, far_link = blocking_pair()
        (events, far_events), (log, far_log) = os.pipe(), os.pipe()
        stack.enter_context(link)
        stack.callback(os.close, events)
        stack.callback(os.close, log)
        with far_link, os.fdopen(far_events, "wb"), os.fdopen(far_log, "wb"), suppress(OSError):
            host.start_run([far_link.fileno(), far_events, far_log])
        link.settimeout(_START_SECONDS)
        with suppress(OSError), link.makefile("wb") as request:  # a dead keeper shows as a closed link
            pickle.dump((transcript.run, transcript.instance, host.surroundings()), request, protocol=5)
        listener = _Listener(transcript, link.fileno(), events, log)
        _follow(listener, transcript, stopped)
        with suppress(OSError):
            link.shutdown(socket.SHUT_WR)
        listener.drain()
    if not transcript.exited:  # the keeper was killed or frozen, and perhaps its host too
        for leader in (transcript.started.child, transcript.started.keeper) if transcript.started else ():
            kill_group(leader)
        host.close()


def _follow(listener: "_Listener", transcript: Transcript, stopped: Stopped) -> None:
    """Listen until the run is over or must be ended."""
    start_by = time.monotonic() + _START_SECONDS
    while listener.keeper_is_there() and not (transcript.ended or transcript.exited):
        listener.listen(_POLL_SECONDS)
        if transcript.ledger and transcript.elapsed() < transcript.run.time_limit:
            transcript.ledger.save_if_due(transcript.elapsed())
        if stopped():
            transcript.cut_short = "interrupted"
            break
        if not transcript.started and time.monotonic() > start_by:
            break
        if transcript.elapsed() > transcript.run.time_limit + GRACE_SECONDS:
            transcript.cut_short = "time_limit"
            break
    transcript.stop_clock()


class _Listener:
    """Feeds a transcript from the keeper's link, the child's events and the solver's output."""

    def __init__(self, transcript: Transcript, link: int, events: int, log: int) -> None:
        self._transcript = transcript
        self._link = link
        self._unfinished = {link: bytearray(), events: bytearray()}
        self._selector = selectors.PollSelector()
        for descriptor in (link, events, log):
            self._selector.register(descriptor, selectors.EVENT_READ)

    def keeper_is_there(self) -> bool:
        return self._link in self._selector.get_map()

    def listen(self, seconds: float) -> bool:
        """Take in what arrives first, and return whether anything did."""
        ready = self._selector.select(seconds)
        for key, _ in ready:
            try:
                data = os.read(key.fd, 1 << 16)
            except ConnectionError:
                data = b""
            if not data:
                self._selector.unregister(key.fd)
            elif key.fd in self._unfinished:
                for line in self._whole_lines(key.fd, data):
                    with suppress(msgspec.DecodeError):  # forks of a solver can write over each other
                        self._transcript.add(messages.decode(line))
            else:
                self._transcript.output += data
                del self._transcript.output[:-_LOG_BYTES]
        return bool(ready)

    def _whole_lines(self, descriptor: int, data: bytes) -> list[bytearray]:
        self._unfinished[descriptor] += data
        if b"\n" not in data:  # a leaf may take many reads
            return []
        *lines, self._unfinished[descriptor] = self._unfinished[descriptor].split(b"\n")
        return lines

    def drain(self) -> None:
        """Wait for the keeper's last word, and take in what is still on its way."""
        deadline = time.monotonic() + _KILL_SECONDS
        while time.monotonic() < deadline:
            waiting = self.keeper_is_there() and not self._transcript.exited
            if not self.listen(_POLL_SECONDS if waiting else 0) and not waiting:
                break
