program generator
  use, intrinsic :: iso_fortran_env, only: real64
  use ttspin
  implicit none
  real(real64) :: c(ttspin_coefficient_count), sigma, o(0:3, 0:3)
  character(:), allocatable :: text
  integer :: status

  call ttspin_coefficients(ttspin_v, 0.5_real64, c, status, 'order=lo')
  if (status /= ttspin_ok) error stop 'a good input was refused'
  if (abs(c(ttspin_index('00_44F')) - 2) > 0) error stop 'wrong Born term'
  call ttspin_coefficients(ttspin_v, 1e-200_real64, c, status, 'method=closed')
  if (status /= ttspin_bad_input) error stop 'an overflow was accepted'
  call ttspin_observables(1e-200_real64, sigma, o, status, options='mass=1e-201 alpha_s=0.1')
  if (status /= ttspin_bad_input) error stop 'an infinite rate was accepted'
  call ttspin_proven('00_44F', 'v=0.5 order=lo', 2**32 + 5, text, status)
  if (status /= ttspin_bad_input) error stop 'the digits wrapped around'
end program
