program generator
  use, intrinsic :: iso_fortran_env, only: real64, real128
  use ttspin
  implicit none
  real(real64) :: c(ttspin_coefficient_count), sigma, o(0:3, 0:3)
  character(:), allocatable :: text
  real(real64) :: p(0:3, 4), rho(0:3, 0:3), helicities(4), own(6)
  real(real128) :: wide(0:3, 0:3)
  complex(real64) :: density(4, 4)
  complex(real128) :: wide_density(4, 4)
  character(*), parameter :: photon = 'mass=4 alpha=0.0078125 mz=1e20'
  real(real64), parameter :: charge_squared = 4*3.141592653589793_real64/128
  type(ttspin_handle) :: handle
  integer :: status, written
  real(real64) :: many(ttspin_coefficient_count, 9), energies(9), sigmas(9), matrices(0:3, 0:3, 9)
  real(real64) :: points(0:3, 4, 9), squares(0:3, 0:4, 9)

  call ttspin_coefficients(ttspin_v, 0.5_real64, c, status, 'order=lo')
  if (status /= ttspin_ok) error stop 'a good input was refused'
  if (abs(c(ttspin_index('00_44F')) - 2) > 0) error stop 'wrong Born term'
  call ttspin_coefficients(ttspin_v, 1e-200_real64, c, status, 'method=closed')
  if (status /= ttspin_bad_input) error stop 'an overflow was accepted'
  call ttspin_observables(1e-200_real64, sigma, o, status, options='mass=1e-201 alpha_s=0.1')
  if (status /= ttspin_bad_input) error stop 'an infinite rate was accepted'
  call ttspin_proven('00_44F', 'v=0.5 order=lo', 2**32 + 5, text, status)
  if (status /= ttspin_bad_input) error stop 'the digits wrapped around'

  call ttspin_open(handle, status, 'order=lo')
  call ttspin_coefficients(ttspin_v, 0.25_real64, c, status, handle=handle)
  if (status /= ttspin_ok) error stop 'a handle was refused'
  if (abs(c(ttspin_index('00_44F')) - 1) > 0) error stop 'wrong with a handle'
  call ttspin_close(handle)
  call ttspin_coefficients(ttspin_v, 0.25_real64, c, status, handle=handle)
  if (status /= ttspin_bad_input) error stop 'a closed handle was accepted'

  ! At right angles a photon gives O_nn = -v^2/(2 - v^2), which is -9/41 for v = 0.6.
  call ttspin_observables(10.0_real64, sigma, o, status, cos_theta=0.0_real64, &
                          options='mass=4 exchange=photon order=lo nearest=true')
  if (status /= ttspin_ok .or. abs(o(2, 2) + 9/41.0_real64) > 0) error stop 'not the nearest number'

  call ttspin_helicities(1000.0_real64, own, status, options='alpha_s=0.118')
  if (status /= ttspin_ok .or. abs(own(5) + 0.90098_real64) > 1e-5) error stop 'wrong correlation'

  ! At right angles a photon gives e^4 Nc Q^2 (2 - v^2), with v = 0.6 here.
  p = reshape([5, 0, 0, 5, 5, 0, 0, -5, 5, 3, 0, 0, 5, -3, 0, 0], [4, 4])
  call ttspin_point(ttspin_born, p, rho, status, helicities, photon)
  if (status /= ttspin_ok) error stop 'a good point was refused'
  if (abs(rho(0, 0)/(charge_squared**2*4/3*1.64_real64) - 1) > 1e-14) error stop 'wrong |M|^2'
  if (abs(sum(helicities)/rho(0, 0) - 1) > 1e-14) error stop 'wrong helicities'
  call ttspin_density(p, density, status, photon)
  if (status /= ttspin_ok) error stop 'a density matrix was refused'
  if (abs(density(1, 1) - helicities(1)/rho(0, 0)) > 1e-14) error stop 'wrong diagonal'
  ! Equal helicities have the share (1 - v^2)/(2 - v^2), and interfere fully.
  if (abs(abs(density(4, 1)) - 0.32_real64/1.64_real64) > 1e-14) error stop 'wrong interference'
  call ttspin_density(real(p, real128), wide_density, status, photon)
  density = density - cmplx(wide_density, kind=real64)
  if (any(abs(density) > 1e-14)) error stop 'quad has another density matrix'
  call ttspin_point(ttspin_born, real(p, real128), wide, status, options=photon)
  if (maxval(abs(wide - rho)) > 1e-14*rho(0, 0)) error stop 'quad disagrees'
  call ttspin_point(ttspin_real, p, rho, status, options=photon)
  if (status /= ttspin_bad_input) error stop 'an emission without a gluon was accepted'

  call ttspin_open(handle, status, photon)
  points = spread(p, 3, 9)
  call ttspin_point_batch(ttspin_born, points, squares, handle, status)
  if (status /= ttspin_ok) error stop 'a batch of points was refused'
  if (maxval(abs(squares(:, 0:3, 9) - rho)) > 0) error stop 'a batch has another matrix'
  if (maxval(abs(squares(:, 4, 9) - helicities)) > 0) error stop 'a batch has other helicities'
  points(0, 3, 7) = 6
  call ttspin_point_batch(ttspin_born, points, squares, handle, status, written)
  if (status /= ttspin_bad_input .or. written /= 6) error stop 'a bad point was not found'

  call ttspin_open(handle, status, 'pol_e=-80%')
  energies = [512, 640, 768, 896, 1024, 1280, 1536, 2048, 3072]
  call ttspin_coefficients_batch(ttspin_sqrt_s, energies, many, handle, status)
  call ttspin_coefficients(ttspin_sqrt_s, energies(9), c, status, handle=handle)
  if (maxval(abs(many(:, 9) - c)) > 0) error stop 'a batch has other coefficients'
  call ttspin_observables_batch(energies, sigmas, matrices, handle, status, -energies/4096)
  call ttspin_observables(energies(9), sigma, o, status, -0.75_real64, handle=handle)
  if (abs(sigmas(9) - sigma) + maxval(abs(matrices(:, :, 9) - o)) > 0) error stop 'other observables'
  call ttspin_observables_batch(energies(1:9:2), sigmas(1:5), matrices(:, :, 1:5), handle, status)
  call ttspin_observables(energies(9), sigma, o, status, handle=handle)
  if (abs(sigmas(5) - sigma) > 0) error stop 'a batch has another integral'
  call ttspin_observables_batch(energies, sigmas(1:8), matrices, handle, status, written=written)
  if (written /= 0) error stop 'too short an array was accepted'
  if (index(ttspin_message(), 'sigma has the shape (8), but (9)') /= 1) error stop 'no cause given'
  call ttspin_close(handle)
end program
