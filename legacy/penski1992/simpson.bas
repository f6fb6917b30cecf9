120 GOSUB 6000
2280 GOSUB 6400
5990 REM The F quantile by Simpson's rule. THIS HAS NO PRINTED ORIGINAL: ANT592
5991 REM sums rectangles. It was written beside the port, whose markers are these
5992 REM line numbers. MERGE it over ant592.bas: line 120 puts it in place of the
5993 REM rectangles, and line 2280 prints F with two more decimals.
6000 REM The integral is over W = SQR(F), in which the density is smooth.
6010 V# = CDBL(N - 3)
6020 RATIO# = 1.5#: IF N MOD 2 = 0 THEN RATIO# = .6366197723675813#
6030 FOR J = 1 + N MOD 2 TO N - 5 STEP 2
6040   RATIO# = RATIO# * (CDBL(J) + 3) / J
6050 NEXT J
6060 K# = 2 * RATIO# * (3 / V#) * SQR(3 / V#)
6070 AREA# = 0: LOW# = 0
6080 FOR I = 1 TO 5000
6090   HIGH# = .02# * I
6100   GOSUB 6300: TOTAL# = AREA# + PANEL#
6110   IF TOTAL# > FCONF# GOTO 6140
6120   AREA# = TOTAL#: LOW# = HIGH#
6130 NEXT I: PRINT "F is beyond the last panel.": STOP
6140 FOR J = 1 TO 4: REM Newton's method moves the end of the last panel
6150   GOSUB 6300: HIGH# = HIGH# + (FCONF# - AREA# - PANEL#) / DHIGH#
6160 NEXT J
6170 F# = HIGH# * HIGH#: RETURN
6200 DENSITY# = K# * W# * W# * EXP(-(V# + 3) / 2 * LOG(1 + 3 * W# * W# / V#)): RETURN
6300 MIDDLE# = (LOW# + HIGH#) / 2
6302 W# = LOW#: GOSUB 6200: DLOW# = DENSITY#
6304 W# = MIDDLE#: GOSUB 6200: DMIDDLE# = DENSITY#
6306 W# = HIGH#: GOSUB 6200: DHIGH# = DENSITY#
6310 PANEL# = (HIGH# - LOW#) / 6 * (DLOW# + 4 * DMIDDLE# + DHIGH#): RETURN
6400 PRINT USING "F ###.##### for ###.# percent"; F#; FCONF# * 100: RETURN
