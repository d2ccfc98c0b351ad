! Checks a formula against ttspin: Eq. (B10) of the paper, typed once with care and once without.
program check_formula
  use, intrinsic :: iso_fortran_env, only: real64, real128
  use ttspin
  implicit none
  real(real64), parameter :: pi = 4*atan(1.0_real64)
  real(real64) :: v, ours(ttspin_coefficient_count), sigma, o(0:3, 0:3), careful, careless
  real(real128) :: exact(ttspin_coefficient_count), wide_sigma, wide_o(0:3, 0:3)
  character(:), allocatable :: text
  integer :: i, status, place

  place = ttspin_index('tn_14L')
  print '(a)', '     1 - v   correct digits of: ttspin   careful  careless'
  do i = 1, 9, 2
    v = 1 - 10.0_real64**(-i)
    call ttspin_coefficients(ttspin_v, real(v, real128), exact, status)
    call require_ok(status)
    call ttspin_coefficients(ttspin_v, v, ours, status)
    call require_ok(status)
    careful = 4*pi*v*(1 - v)*(1 + v)
    careless = 4*pi*v*(1 - v*v)
    print '(es10.1, 18x, 3f10.1)', 1 - v, digits_of(ours(place)), digits_of(careful), digits_of(careless)
    if (digits_of(careful) < 15) error stop 'the formula disagrees with ttspin'
  end do

  call ttspin_observables(500.0_real64, sigma, o, status, cos_theta=0.5_real64, options='pol_e=-80%')
  call require_ok(status)
  call ttspin_observables(500.0_real128, wide_sigma, wide_o, status, 0.5_real128, 'pol_e=-80%')
  call require_ok(status)
  call ttspin_proven('O_tl', 'sqrt_s=500 cos_theta=0.5 pol_e=-80%', 40, text, status)
  call require_ok(status)
  print '(/, a, f19.16, /, a, f36.33, /, 2a)', 'O_tl, double ', o(1, 3), 'O_tl, quad   ', wide_o(1, 3), &
    'O_tl, proven ', text
  read (text, *) exact(1)
  if (abs(wide_o(1, 3) - exact(1)) > 32*epsilon(wide_sigma)) error stop 'quad disagrees'
  if (abs(o(1, 3) - exact(1)) > 32*epsilon(sigma)) error stop 'double disagrees'

  call ttspin_observables(300.0_real64, sigma, o, status)
  if (status /= ttspin_bad_input) error stop 'an energy below threshold was accepted'
  print '(/, 2a)', 'An error looks like this: ', ttspin_message()

contains

  real function digits_of(x)
    real(real64), intent(in) :: x
    digits_of = real(-log10(max(abs(x/exact(place) - 1), 1e-17_real128)))
  end function

  subroutine require_ok(code)
    integer, intent(in) :: code
    if (code == ttspin_ok) return
    print '(a)', ttspin_message()
    error stop
  end subroutine

end program
