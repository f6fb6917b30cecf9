C     STORMS ROUTED THROUGH SOIL, A REACH AND A WEIR
      DIMENSION RAIN(12), UH(5), Q(16)
      COMMON /SOIL/ WET, CAP
    1 DATA RAIN /3.2, 11.7, 24.9, 18.3, 6.1, 0.4,
     1           0.9, 14.6, 31.8, 9.7, 2.3, 0.6/
    2 DATA UH /0.083, 0.342, 0.297, 0.186, 0.092/
    3 WET = 41.3
    4 CAP = 118.6
    5 DO 6 I = 1, 16
    6 Q(I) = 1.85
    7 DO 10 I = 1, 12
    8 R = RUNOFF(RAIN(I), 0.21 + 0.034*(I/3))
    9 DO 10 J = 1, 5
   10 Q(I+J-1) = Q(I+J-1) + 2.78*R*UH(J)
   11 PEAK = 0.
   12 VOL = 0.
   13 DO 18 I = 1, 16
   14 FLOW = REACH(Q(I), 1.6, 0.22)
   15 H = HEAD(FLOW, 7.4)
   16 IF (H .GT. PEAK) PEAK = H
   17 VOL = VOL + FLOW*(1. - (I - 1)/40.)
   18 IF (MOD(I, 4) .EQ. 0) WRITE (6, 19) I, FLOW, H
   19 FORMAT (I4, 2F12.5)
      WRITE (6, 19) 16, PEAK, VOL
      END
      FUNCTION RUNOFF(P, EVAP)
      COMMON /SOIL/ WET, CAP
   20 F = (WET/CAP)**1.7
   21 R = P*F
   22 WET = WET + (P - R) - EVAP*WET/24.
   23 IF (WET .LE. 0.85*CAP) GO TO 27
   24 OVER = WET - 0.85*CAP
   25 R = R + 0.6*OVER
   26 WET = WET - 0.6*OVER
   27 RUNOFF = R
      END
      FUNCTION REACH(QIN, TK, X)
      SAVE QLAST, OLAST
   30 DATA QLAST /1.85/
   31 DATA OLAST /1.85/
   32 D = 2.*TK*(1. - X) + 1.
   33 C0 = (1. - 2.*TK*X)/D
   34 C1 = (1. + 2.*TK*X)/D
   35 OLAST = C0*QIN + C1*QLAST + (1. - C0 - C1)*OLAST
   36 QLAST = QIN
   37 REACH = OLAST
      END
      FUNCTION HEAD(Q, B)
   40 H = (Q/(1.84*B))**(2./3.)
   41 DO 46 K = 1, 3
   42 W = B - 0.2*H
   43 IF (H .GT. 1.1) W = W + 0.45*(H - 1.1)
   44 G = 1.84*W*H*SQRT(H) - Q
   45 H = H - G/(2.76*B*SQRT(H))
   46 CONTINUE
   47 HEAD = H
      END
