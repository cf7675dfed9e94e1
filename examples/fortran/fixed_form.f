C     A bar of unit area is loaded past yield and unloaded, by a host
C     that keeps the state. How does the permanent strain depend on FY?
      PROGRAM BAR
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      DIMENSION PROPS(3), DPROPS(3, 1), STATEV(20), FORCE(3)
      DIMENSION DEPS(1), DSIG(1)
      CHARACTER(200) MSG
      DATA PROPS /200D3, 400D0, 0.02D0/, DPROPS /0D0, 1D0, 0D0/
      DATA STATEV /20*0D0/, FORCE /300D0, 432D0, 0D0/, EPS /0D0/

      CALL FESRA_POINT_SIZE('bilinear', PROPS, 3, 1, NSTATV, IERR, MSG)
      IF (IERR .NE. 0) ERROR STOP MSG
      IF (NSTATV .GT. 20) ERROR STOP 'STATEV is too short'
      DO ISTEP = 1, 3
        DO ITER = 1, 20
          CALL FESRA_POINT_TRIAL('bilinear', PROPS, 3, DPROPS, 1,
     &        STATEV, NSTATV, EPS, SIG, TANG, DSIG, IERR, MSG)
          IF (IERR .NE. 0) ERROR STOP MSG
          IF (ABS(FORCE(ISTEP) - SIG) .LT. 1D-9) EXIT
          EPS = EPS + (FORCE(ISTEP) - SIG) / TANG
        END DO
        IF (ITER .GT. 20) ERROR STOP 'no convergence'
        DEPS(1) = -DSIG(1) / TANG
        CALL FESRA_POINT_COMMIT('bilinear', PROPS, 3, DPROPS, 1,
     &      STATEV, NSTATV, EPS, DEPS, SIG, DSIG, IERR, MSG)
        IF (IERR .NE. 0) ERROR STOP MSG
      END DO
      PRINT '(A, ES11.3, A, ES11.3)', 'strain =', EPS,
     &    ', d strain / d fy =', DEPS(1)
      END
