!> The Fortran interface: a thin layer over ttspin.h, which documents the functions.
!> Each subroutine sets `status` to ttspin_ok or to an error that ttspin_message() explains.
module ttspin
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: real64, real128
  implicit none
  private
  public :: ttspin_coefficients, ttspin_observables, ttspin_point, ttspin_proven
  public :: ttspin_density, ttspin_helicities, ttspin_open, ttspin_close, ttspin_index, ttspin_message
  public :: ttspin_coefficients_batch, ttspin_observables_batch, ttspin_point_batch

  integer, parameter, public :: ttspin_coefficient_count = 70
  integer, parameter, public :: ttspin_v = 0, ttspin_xi = 1, ttspin_sqrt_s = 2
  integer, parameter, public :: ttspin_born = 0, ttspin_finite = 1, ttspin_pole = 2, ttspin_real = 3
  integer, parameter :: density_part = 4
  integer(c_int), parameter :: double_bits = 64, quad_bits = 128
  integer, parameter, public :: ttspin_ok = 0, ttspin_unproven = 1, ttspin_bad_input = 2, &
                                ttspin_no_room = 3, ttspin_failure = 4

  !> Options that were read once. Pass it as `handle=` in place of `options=`.
  type, public, bind(c) :: ttspin_handle
    private
    type(c_ptr) :: pointer = c_null_ptr
  end type

  !> call ttspin_coefficients(ttspin_v, 0.3d0, values, status [, options])
  interface ttspin_coefficients
    module procedure coefficients_double, coefficients_quad
  end interface

  !> call ttspin_observables(sqrt_s, sigma, o, status [, cos_theta] [, options])
  !> o(a, b) is O^{ab}, with (0, t, n, l) = (0, 1, 2, 3).
  interface ttspin_observables
    module procedure observables_double, observables_quad
  end interface

  !> call ttspin_helicities(sqrt_s, h, status [, cos_theta] [, options]), with h(6) as in ttspin.h.
  interface ttspin_helicities
    module procedure helicities_double, helicities_quad
  end interface

  !> call ttspin_point(ttspin_real, p, rho, status [, helicities] [, options]), with p(0:3, n).
  !> rho(0, 0) is |M|^2, and helicities(1:4) are the pair's ++, +-, -+ and --.
  interface ttspin_point
    module procedure point_double, point_quad
  end interface

  !> call ttspin_density(p, rho, status [, options]), with p(0:3, 4 or 5) and a complex rho(4, 4).
  !> It is the tree's density matrix as generators give it, in the order ++, +-, -+ and --.
  interface ttspin_density
    module procedure density_double, density_quad
  end interface

  interface
    ! These three serve both kinds of reals, with options or with a handle.
    integer(c_int) function c_coefficients(bits, input, options, handle, x, results) &
      bind(c, name='ttspin_detail_coefficients')
      import
      integer(c_int), value :: bits, input
      character(kind=c_char), intent(in) :: options(*)
      type(ttspin_handle), intent(in), optional :: handle
      type(c_ptr), value :: x, results
    end function

    integer(c_int) function c_observables(bits, by_helicity, options, handle, x, angle, results) &
      bind(c, name='ttspin_detail_observables')
      import
      integer(c_int), value :: bits, by_helicity
      character(kind=c_char), intent(in) :: options(*)
      type(ttspin_handle), intent(in), optional :: handle
      type(c_ptr), value :: x, angle, results
    end function

    integer(c_int) function c_point(bits, part, count, options, handle, momenta, results) &
      bind(c, name='ttspin_detail_point')
      import
      integer(c_int), value :: bits, part, count
      character(kind=c_char), intent(in) :: options(*)
      type(ttspin_handle), intent(in), optional :: handle
      type(c_ptr), value :: momenta, results
    end function

    integer(c_int) function c_coefficients_batch(input, points, x, handle, results, written) &
      bind(c, name='ttspin_coefficients_batch')
      import
      integer(c_int), value :: input
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: x(*)
      type(c_ptr), value :: handle
      real(c_double), intent(inout) :: results(*)
      integer(c_size_t), intent(out) :: written
    end function

    integer(c_int) function c_observables_batch(points, sqrt_s, cos_theta, handle, results, written) &
      bind(c, name='ttspin_observables_batch')
      import
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: sqrt_s(*)
      real(c_double), intent(in), optional :: cos_theta(*)
      type(c_ptr), value :: handle
      real(c_double), intent(inout) :: results(*)
      integer(c_size_t), intent(out) :: written
    end function

    integer(c_int) function c_point_batch(part, count, points, momenta, handle, results, written) &
      bind(c, name='ttspin_point_batch')
      import
      integer(c_int), value :: part, count
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: momenta(*)
      type(c_ptr), value :: handle
      real(c_double), intent(inout) :: results(*)
      integer(c_size_t), intent(out) :: written
    end function

    integer(c_int) function c_refuse(text) bind(c, name='ttspin_detail_refuse')
      import
      character(kind=c_char), intent(in) :: text(*)
    end function

    integer(c_int) function c_open(options, handle) bind(c, name='ttspin_open')
      import
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: handle
    end function

    subroutine c_close(handle) bind(c, name='ttspin_close')
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function c_proven(name, options, digits, text, width) &
      bind(c, name='ttspin_proven')
      import
      character(kind=c_char), intent(in) :: name(*), options(*)
      integer(c_int), value :: digits
      character(kind=c_char), intent(inout) :: text(*)
      integer(c_size_t), value :: width
    end function

    integer(c_int) function c_index(name) bind(c, name='ttspin_coefficient_index')
      import
      character(kind=c_char), intent(in) :: name(*)
    end function

    type(c_ptr) function c_message() bind(c, name='ttspin_message')
      import
    end function

    integer(c_size_t) function c_length(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  function terminated(text)
    character(*), intent(in), optional :: text
    character(:, kind=c_char), allocatable :: terminated
    terminated = c_null_char
    if (present(text)) terminated = trim(text)//c_null_char
  end function

  subroutine ttspin_open(handle, status, options)
    type(ttspin_handle), intent(inout) :: handle
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    call ttspin_close(handle)
    status = c_open(terminated(options), handle%pointer)
  end subroutine

  subroutine ttspin_close(handle)
    type(ttspin_handle), intent(inout) :: handle
    call c_close(handle%pointer)
    handle%pointer = c_null_ptr
  end subroutine

  !> A default integer can be wider than C's. What does not fit stays out of range, and is refused.
  integer(c_int) function narrowed(number)
    integer, intent(in) :: number
    integer, parameter :: largest = huge(0_c_int)
    narrowed = int(max(-largest, min(number, largest)), c_int)
  end function

  subroutine coefficients_double(input, x, values, status, options, handle)
    integer, intent(in) :: input
    real(real64), intent(in), target :: x
    real(real64), intent(inout), target :: values(ttspin_coefficient_count)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    status = c_coefficients(double_bits, narrowed(input), terminated(options), handle, c_loc(x), &
                            c_loc(values))
  end subroutine

  subroutine coefficients_quad(input, x, values, status, options, handle)
    integer, intent(in) :: input
    real(real128), intent(in), target :: x
    real(real128), intent(inout), target :: values(ttspin_coefficient_count)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    status = c_coefficients(quad_bits, narrowed(input), terminated(options), handle, c_loc(x), &
                            c_loc(values))
  end subroutine

  subroutine observables_double(sqrt_s, sigma, o, status, cos_theta, options, handle)
    real(real64), intent(in), target :: sqrt_s
    real(real64), intent(inout) :: sigma, o(0:3, 0:3)
    integer, intent(out) :: status
    real(real64), intent(in), optional, target :: cos_theta
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    real(real64), target :: results(0:3, 0:3)
    type(c_ptr) :: angle
    angle = c_null_ptr
    if (present(cos_theta)) angle = c_loc(cos_theta)
    status = c_observables(double_bits, 0_c_int, terminated(options), handle, c_loc(sqrt_s), &
                           angle, c_loc(results))
    if (status /= ttspin_ok) return
    sigma = results(0, 0)
    o = transpose(results)
    o(0, 0) = 1
  end subroutine

  subroutine observables_quad(sqrt_s, sigma, o, status, cos_theta, options, handle)
    real(real128), intent(in), target :: sqrt_s
    real(real128), intent(inout) :: sigma, o(0:3, 0:3)
    integer, intent(out) :: status
    real(real128), intent(in), optional, target :: cos_theta
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    real(real128), target :: results(0:3, 0:3)
    type(c_ptr) :: angle
    angle = c_null_ptr
    if (present(cos_theta)) angle = c_loc(cos_theta)
    status = c_observables(quad_bits, 0_c_int, terminated(options), handle, c_loc(sqrt_s), &
                           angle, c_loc(results))
    if (status /= ttspin_ok) return
    sigma = results(0, 0)
    o = transpose(results)
    o(0, 0) = 1
  end subroutine

  subroutine helicities_double(sqrt_s, h, status, cos_theta, options, handle)
    real(real64), intent(in), target :: sqrt_s
    real(real64), intent(inout), target :: h(6)
    integer, intent(out) :: status
    real(real64), intent(in), optional, target :: cos_theta
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    type(c_ptr) :: angle
    angle = c_null_ptr
    if (present(cos_theta)) angle = c_loc(cos_theta)
    status = c_observables(double_bits, 1_c_int, terminated(options), handle, c_loc(sqrt_s), &
                           angle, c_loc(h))
  end subroutine

  subroutine helicities_quad(sqrt_s, h, status, cos_theta, options, handle)
    real(real128), intent(in), target :: sqrt_s
    real(real128), intent(inout), target :: h(6)
    integer, intent(out) :: status
    real(real128), intent(in), optional, target :: cos_theta
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    type(c_ptr) :: angle
    angle = c_null_ptr
    if (present(cos_theta)) angle = c_loc(cos_theta)
    status = c_observables(quad_bits, 1_c_int, terminated(options), handle, c_loc(sqrt_s), &
                           angle, c_loc(h))
  end subroutine

  !> Rows beyond the fourth, such as a mass, are ignored. With fewer there are no momenta.
  integer(c_int) function particles(rows, columns)
    integer, intent(in) :: rows, columns
    particles = narrowed(merge(columns, 0, rows >= 4))
  end function

  subroutine point_double(part, p, rho, status, helicities, options, handle)
    integer, intent(in) :: part
    real(real64), intent(in) :: p(0:, :)
    real(real64), intent(inout) :: rho(0:3, 0:3)
    integer, intent(out) :: status
    real(real64), intent(inout), optional :: helicities(4)
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    real(real64), target :: momenta(0:3, 5), results(0:3, 0:4)
    integer(c_int) :: count
    count = particles(size(p, 1), size(p, 2))
    momenta = 0
    if (count == 4 .or. count == 5) momenta(:, :count) = p(0:3, :)
    status = c_point(double_bits, narrowed(part), count, terminated(options), handle, &
                     c_loc(momenta), c_loc(results))
    if (status /= ttspin_ok) return
    rho = transpose(results(:, 0:3))
    if (present(helicities)) helicities = results(:, 4)
  end subroutine

  subroutine point_quad(part, p, rho, status, helicities, options, handle)
    integer, intent(in) :: part
    real(real128), intent(in) :: p(0:, :)
    real(real128), intent(inout) :: rho(0:3, 0:3)
    integer, intent(out) :: status
    real(real128), intent(inout), optional :: helicities(4)
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    real(real128), target :: momenta(0:3, 5), results(0:3, 0:4)
    integer(c_int) :: count
    count = particles(size(p, 1), size(p, 2))
    momenta = 0
    if (count == 4 .or. count == 5) momenta(:, :count) = p(0:3, :)
    status = c_point(quad_bits, narrowed(part), count, terminated(options), handle, &
                     c_loc(momenta), c_loc(results))
    if (status /= ttspin_ok) return
    rho = transpose(results(:, 0:3))
    if (present(helicities)) helicities = results(:, 4)
  end subroutine

  !> From its upper triangle, as ttspin_point leaves it.
  pure function hermitian(parts) result(rho)
    real(real128), intent(in) :: parts(4, 4)
    complex(real128) :: rho(4, 4)
    real(real128) :: listed(16)
    integer :: row, column, next
    listed = reshape(transpose(parts), [16])
    next = 1
    do row = 1, 4
      rho(row, row) = listed(next)
      next = next + 1
      do column = row + 1, 4
        rho(row, column) = cmplx(listed(next), listed(next + 1), real128)
        rho(column, row) = conjg(rho(row, column))
        next = next + 2
      end do
    end do
  end function

  subroutine density_double(p, rho, status, options, handle)
    real(real64), intent(in) :: p(0:, :)
    complex(real64), intent(inout) :: rho(4, 4)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    real(real64) :: parts(4, 4)
    parts = 0
    call ttspin_point(density_part, p, parts, status, options=options, handle=handle)
    if (status == ttspin_ok) rho = cmplx(hermitian(real(parts, real128)), kind=real64)
  end subroutine

  subroutine density_quad(p, rho, status, options, handle)
    real(real128), intent(in) :: p(0:, :)
    complex(real128), intent(inout) :: rho(4, 4)
    integer, intent(out) :: status
    character(*), intent(in), optional :: options
    type(ttspin_handle), intent(in), optional :: handle
    real(real128) :: parts(4, 4)
    parts = 0
    call ttspin_point(density_part, p, parts, status, options=options, handle=handle)
    if (status == ttspin_ok) rho = cmplx(hermitian(real(parts, real128)), kind=real128)
  end subroutine

  !> Refuses an array of another shape, unless an earlier one was refused.
  subroutine require_shape(name, given, needed, status)
    character(*), intent(in) :: name
    integer, intent(in) :: given(:), needed(:)
    integer, intent(inout) :: status
    character(80) :: given_text, needed_text
    if (status /= ttspin_ok .or. all(given == needed)) return
    write (given_text, '(*(i0, :, ", "))') given
    write (needed_text, '(*(i0, :, ", "))') needed
    status = c_refuse(terminated(name//' has the shape ('//trim(given_text)//'), but ('// &
                                 trim(needed_text)//') is needed; no result is written'))
  end subroutine

  !> The batches take n points in real(8). `written` is how many of them got their results: after a
  !> bad point, those before it. Here x(n) gives values(70, n).
  subroutine ttspin_coefficients_batch(input, x, values, handle, status, written)
    integer, intent(in) :: input
    real(real64), intent(in) :: x(:)
    real(real64), intent(inout) :: values(:, :)
    type(ttspin_handle), intent(in) :: handle
    integer, intent(out) :: status
    integer, intent(out), optional :: written
    integer(c_size_t) :: done
    done = 0
    status = ttspin_ok
    call require_shape('values', shape(values), [ttspin_coefficient_count, size(x)], status)
    if (status == ttspin_ok) then
      status = c_coefficients_batch(narrowed(input), size(x, kind=c_size_t), x, handle%pointer, &
                                    values, done)
    end if
    if (present(written)) written = int(done)
  end subroutine

  !> sqrt_s(n) and cos_theta(n) give sigma(n) and o(0:3, 0:3, n).
  subroutine ttspin_observables_batch(sqrt_s, sigma, o, handle, status, cos_theta, written)
    real(real64), intent(in) :: sqrt_s(:)
    real(real64), intent(inout) :: sigma(:), o(0:, 0:, :)
    type(ttspin_handle), intent(in) :: handle
    integer, intent(out) :: status
    real(real64), intent(in), optional :: cos_theta(:)
    integer, intent(out), optional :: written
    integer(c_size_t) :: done, i
    done = 0
    status = ttspin_ok
    call require_shape('sigma', shape(sigma), shape(sqrt_s), status)
    call require_shape('o', shape(o), [4, 4, size(sqrt_s)], status)
    if (present(cos_theta)) call require_shape('cos_theta', shape(cos_theta), shape(sqrt_s), status)
    if (status == ttspin_ok) then
      status = c_observables_batch(size(sqrt_s, kind=c_size_t), sqrt_s, cos_theta, handle%pointer, &
                                   o, done)
    end if
    do i = 1, done
      sigma(i) = o(0, 0, i)
      o(0, 0, i) = 1
      call transpose_spins(o(:, :, i))
    end do
    if (present(written)) written = int(done)
  end subroutine

  !> p(0:3, 4 or 5, n) gives rho(0:3, 0:4, n), with the four helicities in rho(:, 4, i).
  subroutine ttspin_point_batch(part, p, rho, handle, status, written)
    integer, intent(in) :: part
    real(real64), intent(in) :: p(:, :, :)
    real(real64), intent(inout) :: rho(0:, 0:, :)
    type(ttspin_handle), intent(in) :: handle
    integer, intent(out) :: status
    integer, intent(out), optional :: written
    integer(c_size_t) :: done, i
    done = 0
    status = ttspin_ok
    call require_shape('p', shape(p), [4, size(p, 2), size(p, 3)], status)
    call require_shape('rho', shape(rho), [4, 5, size(p, 3)], status)
    if (status == ttspin_ok) then
      status = c_point_batch(narrowed(part), narrowed(size(p, 2)), size(p, 3, kind=c_size_t), p, &
                             handle%pointer, rho, done)
    end if
    do i = 1, done
      call transpose_spins(rho(:, :, i))
    end do
    if (present(written)) written = int(done)
  end subroutine

  !> From C's order to Fortran's.
  subroutine transpose_spins(matrix)
    real(real64), intent(inout) :: matrix(0:, 0:)
    real(real64) :: spins(0:3, 0:3)
    spins = matrix(0:3, 0:3)
    matrix(0:3, 0:3) = transpose(spins)
  end subroutine

  !> call ttspin_proven('tt_11U', 'v=0.01', 50, text, status); the text is empty after an error.
  subroutine ttspin_proven(name, options, digits, text, status)
    character(*), intent(in) :: name, options
    integer, intent(in) :: digits
    character(:), allocatable, intent(out) :: text
    integer, intent(out) :: status
    integer, parameter :: longest = 10016
    character(longest, kind=c_char) :: buffer
    buffer = c_null_char
    status = c_proven(terminated(name), terminated(options), narrowed(digits), buffer, &
                      int(longest, c_size_t))
    text = buffer(:index(buffer, c_null_char) - 1)
  end subroutine

  !> The place of a coefficient, counted from 1; 0 for an unknown name.
  integer function ttspin_index(name)
    character(*), intent(in) :: name
    ttspin_index = c_index(terminated(name)) + 1
  end function

  function ttspin_message() result(text)
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    call c_f_pointer(c_message(), letters, [c_length(c_message())])
    allocate (character(size(letters)) :: text)
    do i = 1, size(letters)
      text(i:i) = letters(i)
    end do
  end function

end module
