"""Numbers that are too large for a cell. Each is a record, and each operation a call of a kernel.

kernel_language     the few Python forms that a kernel may use
kernel_compiler     those as LLVM's text
record_pool         what the code and Python share about a run's records
record_arithmetic   writes the calls
record_memory       reads and writes records for Python's errands
wide_kernels        binary arithmetic of any width
wide_functions      the library for that
wide_memory         the machines that have that arithmetic
word_operations     an ordinary machine's operations, for kernels to call
vector_loops        NumPy code as loops over vectors
"""
