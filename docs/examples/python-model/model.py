#!/usr/bin/env python3
"""A starter model of the file system. Grade it with: inodium grade -- python3 model.py

It has directories and plain files. Each method named after a call takes that call's arguments
and returns its result; add more. Bytes are strings with one character for each byte.
Print debug lines to sys.stderr only; the report shows them under each failing script.
"""
import itertools
import json
import sys


class Fail(Exception):
    """A failed call, such as Fail("ENOENT")."""


class Inode:
    numbers = itertools.count(1)

    def __init__(self, kind):
        self.number = next(Inode.numbers)
        self.kind = kind  # "reg" or "dir"
        self.entries = {}
        self.data = ""


class Description:
    def __init__(self, inode):
        self.inode = inode
        self.offset = 0


class Model:
    def __init__(self):
        Inode.numbers = itertools.count(1)
        self.root = Inode("dir")
        self.fds = {fd: Description(Inode("chr")) for fd in range(3)}

    def _walk(self, names):
        inode = self.root
        for name in names:
            if inode.kind != "dir":
                raise Fail("ENOTDIR")
            if name not in inode.entries:
                raise Fail("ENOENT")
            inode = inode.entries[name]
        return inode

    def _parent(self, path):
        *above, name = _split(path) or [""]
        parent = self._walk(above)
        if parent.kind != "dir":
            raise Fail("ENOTDIR")
        return parent, name

    def _file(self, fd):
        if fd not in self.fds:
            raise Fail("EBADF")
        return self.fds[fd]

    def mkdir(self, path, mode):
        parent, name = self._parent(path)
        if name in parent.entries:
            raise Fail("EEXIST")
        parent.entries[name] = Inode("dir")
        return 0

    def unlink(self, path):
        self._walk(_split(path))
        parent, name = self._parent(path)
        parent.entries.pop(name, None)
        return 0

    def listdir(self, path):
        return sorted(self._walk(_split(path)).entries)

    def open(self, path, flags, mode):
        if "O_CREAT" in flags:
            parent, name = self._parent(path)
            parent.entries.setdefault(name, Inode("reg"))
        fd = min(set(range(len(self.fds) + 1)) - set(self.fds))
        self.fds[fd] = Description(self._walk(_split(path)))
        return fd

    def close(self, fd):
        self._file(fd)
        del self.fds[fd]
        return 0

    def read(self, fd, count):
        file = self._file(fd)
        data = file.inode.data[file.offset:file.offset + count]
        file.offset += len(data)
        return data

    def write(self, fd, bytes):
        file = self._file(fd)
        old = file.inode.data.ljust(file.offset, "\0")
        file.inode.data = old[:file.offset] + bytes + old[file.offset + len(bytes):]
        file.offset += len(bytes)
        return len(bytes)

    def lseek(self, fd, offset, whence):
        file = self._file(fd)
        base = {"SEEK_SET": 0, "SEEK_CUR": file.offset, "SEEK_END": len(file.inode.data)}
        file.offset = base[whence] + offset
        return file.offset

    def stat(self, path):
        return _status(self._walk(_split(path)))

    def fstat(self, fd):
        return _status(self._file(fd).inode)


def _split(path):
    return [name for name in path.split("/") if name]


def _status(inode):
    return {"type": inode.kind, "ino": inode.number, "mode": 0o644, "nlink": 1,
            "uid": 0, "gid": 0, "size": len(inode.data)}


def main():
    model = Model()
    for line in sys.stdin:
        if line.strip() == "reset()":
            print("json", flush=True)  # Asks the grader for the JSON form of the protocol.
            continue
        request = json.loads(line)
        try:
            if request["call"] == "reset":
                model, answer = Model(), {"result": 0}
            elif hasattr(model, request["call"]):
                answer = {"result": getattr(model, request["call"])(**request["args"])}
            else:
                answer = {"error": "ENOSYS"}
        except Fail as failure:
            answer = {"error": str(failure)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
