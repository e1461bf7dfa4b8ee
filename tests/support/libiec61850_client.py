"""libiec61850's MMS client, in a process of its own. Each line in is a call, and gets a line out.

python -m tests.support.libiec61850_client PORT
"""

import ctypes
import json
import os
import subprocess
import sys
from contextlib import contextmanager
from ctypes import byref, c_bool, c_char_p, c_int, c_void_p

from tests.support.needs import need_module


@contextmanager
def iec_client(port):
    """Gives a function that calls a method of `Client`."""
    need_module("pyiec61850")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", __name__, str(port)], **pipes) as process:

        def ask(*call):
            print(json.dumps(call), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        try:
            yield ask
        finally:
            process.kill()  # so a server sees its connection lost, and not released


class Client:
    """Through ctypes, which lets go of Python's lock while the library waits for its thread."""

    def __init__(self, port):
        import pyiec61850.pyiec61850 as iec

        from twinline.runtime.mms.native import call, callback

        self.iec, self.call, self.callback = iec, call, callback
        self.port, self.heard = port, []

    def pointer(self, name, *arguments):
        return c_void_p(self.call(name, *arguments, returns=c_void_p))

    def service(self, name, *arguments):
        """Its result, and its error code."""
        error = c_int()
        result = self.pointer(f"IedConnection_{name}", self.connection, byref(error), *arguments)
        return result, error.value

    def connect(self, password=None):
        """On a busy machine the library loses some connections as it makes them, and says so only
        at the first request."""
        for _ in range(10):
            if not self._associate(password):
                return False
            if self.service("getLogicalDeviceList")[1] != self.iec.IED_ERROR_CONNECTION_LOST:
                return True
            self.iec.IedConnection_destroy(self.connection)
        return False

    def _associate(self, password):
        iec = self.iec
        self.connection = iec.IedConnection_create()
        if password is not None:
            secret = iec.AcseAuthenticationParameter_create()
            iec.AcseAuthenticationParameter_setAuthMechanism(secret, iec.ACSE_AUTH_PASSWORD)
            iec.AcseAuthenticationParameter_setPassword(secret, password)
            mms = iec.IedConnection_getMmsConnection(self.connection)
            parameters = iec.MmsConnection_getIsoConnectionParameters(mms)
            iec.IsoConnectionParameters_setAcseAuthenticationParameter(parameters, secret)
        return not self.service("connect", b"127.0.0.1", self.port)[1]

    def read(self, reference, fc="ST"):
        code = getattr(self.iec, f"IEC61850_FC_{fc}")
        return self.text(self.service("readObject", reference.encode(), code)[0])

    def text(self, value):
        buffer = ctypes.create_string_buffer(500)
        return self.call("MmsValue_printToBuffer", value, buffer, 500, returns=c_char_p).decode()

    def write_group(self, reference, number):
        value = self.pointer("MmsValue_newUnsignedFromUint32", number)
        fc = self.iec.IEC61850_FC_SP
        return not self.service("writeObject", reference.encode(), fc, value)[1]

    def operate(self, reference, value, test=False):
        """It asks even where ctlModel says that there is no control."""
        control = self.pointer("ControlObjectClient_create", reference.encode(), self.connection)
        if not control:
            return False
        maker = "MmsValue_newBoolean" if isinstance(value, bool) else "MmsValue_newIntegerFromInt32"
        self.call("ControlObjectClient_setTestMode", control, test)
        arguments = control, self.pointer(maker, value), ctypes.c_uint64(0)
        return self.call("ControlObjectClient_operate", *arguments, returns=c_bool)

    def enable(self, reference, after=None):
        """Take a buffered block's reports, from the one after this EntryID."""
        block, _ = self.service("getRCBValues", reference.encode(), None)
        handler = self.callback(self.hear, None, c_void_p, c_void_p)
        rpt_id = self.pointer("ClientReportControlBlock_getRptId", block)
        arguments = self.connection, reference.encode(), rpt_id, handler, None
        self.call("IedConnection_installReportHandler", *arguments)
        elements = self.iec.RCB_ELEMENT_RPT_ENA
        if after:
            entry = self.pointer("MmsValue_newOctetString", 8, 8)
            self.call("MmsValue_setOctetString", entry, bytes.fromhex(after), 8)
            self.call("ClientReportControlBlock_setEntryId", block, entry)
            elements |= self.iec.RCB_ELEMENT_ENTRY_ID
        self.call("ClientReportControlBlock_setRptEna", block, True)
        return not self.service("setRCBValues", block, elements, True)[1]

    def hear(self, _, report):
        report = c_void_p(report)
        values = self.pointer("ClientReport_getDataSetValues", report)
        entry = self.text(self.pointer("ClientReport_getEntryId", report))
        for n in range(self.call("MmsValue_getArraySize", values, returns=c_int)):
            if self.call("ClientReport_getReasonForInclusion", report, n, returns=c_int):
                name = self.call("ClientReport_getDataReference", report, n, returns=c_char_p)
                value = self.text(self.pointer("MmsValue_getElement", values, n))
                self.heard.append([entry, name.decode(), value.strip("{}").split(",")])

    def reports(self):
        """Each member that was reported: the EntryID, its name, and its attributes as text."""
        return list(self.heard)

    def directory(self, name):
        entry, error = self.service("getFileDirectory", name.encode() or None)
        names = []
        while not error and (entry := self.pointer("LinkedList_getNext", entry)):
            data = self.pointer("LinkedList_getData", entry)
            names.append(self.call("FileDirectoryEntry_getFileName", data, returns=c_char_p))
        return None if error else sorted(each.decode() for each in names)

    def fetch(self, name):
        parts = []

        def take(_, buffer, size):
            parts.append(ctypes.string_at(buffer, size))
            return True

        handler = self.callback(take, c_bool, c_void_p, c_void_p, ctypes.c_uint32)
        _, error = self.service("getFile", name.encode(), handler, None)
        return None if error else b"".join(parts).hex()

    def delete(self, name):
        return not self.service("deleteFile", name.encode())[1]

    def upload(self, folder, name, destination):
        self.call("IedConnection_setFilestoreBasepath", self.connection, f"{folder}/".encode())
        return not self.service("setFile", name.encode(), destination.encode())[1]


if __name__ == "__main__":
    # The library chatters on standard output.
    sys.stdout = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    client = Client(int(sys.argv[1]))
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        print(json.dumps(getattr(client, method)(*arguments)), flush=True)
