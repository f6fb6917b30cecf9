"""What ERR= and END= can catch. A program that does not catch it is stopped."""

from ....machines import Stop

# The values of IOSTAT are gfortran's.
END_OF_FILE, END_OF_RECORD = -1, -2
NO_SUCH_FILE, FILE_EXISTS, NOT_ALLOWED = 2, 17, 13
CONFLICT, BAD_OPTION, BAD_UNIT, BAD_FORMAT = 5001, 5002, 5005, 5006
BAD_VALUE, BAD_ACTION, SHORT_RECORD, LONG_RECORD = 5010, 5007, 5016, 5018


class Trouble(Stop):
    def __init__(self, cause: str, status: int) -> None:
        super().__init__(cause, status)
        self.cause, self.status = cause, status

    def __str__(self) -> str:
        return self.cause
