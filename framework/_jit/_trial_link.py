"""The process that tries to link new object files: `python -m ... SYMBOL...`.

LLVM aborts the whole process when it cannot link a file, so a process that can be spared goes
first. It reads a pickled list of object files, and exits with 0 if it found every SYMBOL in them.
"""

import pickle
import sys

from framework._jit._object_files import linked

if __name__ == "__main__":
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # leave no core file in the user's folder
    addresses = linked(pickle.load(sys.stdin.buffer), sys.argv[1:])
    sys.exit(0 if addresses and all(addresses.values()) else 1)
