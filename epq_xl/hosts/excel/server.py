"""The process that xlwings's DLL starts, with the COM class id to serve as its argument."""

import os
import sys

if __name__ == "__main__":
    # Excel's current folder may be a workbook's. Staying there would lock it, and load DLLs from it.
    os.chdir(sys.prefix)
    import xlwings

    xlwings.serve(sys.argv[1])
