170 GOSUB 5000
4990 REM Golden-section search for C. THIS HAS NO PRINTED ORIGINAL: Penski (1992)
4991 REM names the method of ANT592's predecessor of 1971, and gives no listing.
4992 REM It was written beside the port, whose markers are these line numbers.
4993 REM MERGE it over ant592.bas: line 170 puts it in place of the halving.
5000 DC# = (W2# - W1#) / N9: LOW# = CAMIN# - DC#: HIGH# = CAMIN# + DC#
5010 RATIO# = (SQR(5#) - 1) / 2
5020 LFT# = HIGH# - RATIO# * (HIGH# - LOW#)
5030 RGT# = LOW# + RATIO# * (HIGH# - LOW#)
5040 CAA# = LFT#: GOSUB 1300: SLFT# = S#: CAA# = RGT#: GOSUB 1300: SRGT# = S#
5050 FOR J = 1 TO 26
5060   IF NOT SLFT# < SRGT# GOTO 5100
5070   HIGH# = RGT#: RGT# = LFT#: SRGT# = SLFT#
5080   LFT# = HIGH# - RATIO# * (HIGH# - LOW#)
5090   CAA# = LFT#: GOSUB 1300: SLFT# = S#: GOTO 5130
5100   LOW# = LFT#: LFT# = RGT#: SLFT# = SRGT#
5110   RGT# = LOW# + RATIO# * (HIGH# - LOW#)
5120   CAA# = RGT#: GOSUB 1300: SRGT# = S#
5130 NEXT J
5140 CAMIN# = (LOW# + HIGH#) / 2
5150 DC# = HIGH# - LOW#
5160 PRINT USING "By golden section C is ###.#### to within ##.#####"; CAMIN#; DC#
5170 CAA# = CAMIN#: GOSUB 1300: PRINT USING "S is ##.#############"; S#
5180 RETURN
