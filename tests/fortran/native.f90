! The Fortran layer against closed forms: shapes, indices from 1, ownership, callbacks and bad input.
module native_cases
  use, intrinsic :: ieee_arithmetic
  use fesra
  use own_law
  implicit none
  double precision, parameter :: steel_values(3) = [200d3, 400d0, 0.02d0]
  integer :: stat
  character(400) :: message
contains
  subroutine expect(holds, claim)
    logical, intent(in) :: holds
    character(*), intent(in) :: claim
    if (.not. holds) error stop 'failed: ' // claim
  end subroutine

  subroutine near(found, expected, claim)
    double precision, intent(in) :: found(:), expected(:)
    character(*), intent(in) :: claim
    call expect(size(found) == size(expected), claim)
    call expect(maxval(abs(found - expected)) <= 1d-9 * maxval(abs(expected)), claim)
  end subroutine

  subroutine refused(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    call expect(stat == status .and. index(message, words) > 0, 'expected "' // words // '", got ' // trim(message))
    message = ''
  end subroutine

  subroutine a_quadrilateral_of_clay_slides_at_its_strength()
    type(fesra_part) :: clay, quad
    double precision :: force(8), slopes(8)
    call clay%new_material('multi_yield_clay_plane_strain', [6d4, 2d5, 40d0, 0.1d0])
    call quad%new_element('quad_2d', dble([0, 0, 3, 0, 3, 1, 0, 1, 2]), [clay], 'formulation=b_bar')
    call quad%set_gradients(1)
    call quad%seed(1, 'tau_max')
    call quad%trial(0.2d0 * [0, 0, 0, 0, 1, 0, 1, 0], force)
    call quad%conditional(slopes)
    call near([force(5) + force(7), slopes(5) + slopes(7)], [240d0, 6d0], 'the shear on the top')
  end subroutine

  subroutine arrays_of_any_layout_and_indices_from_one()
    type(fesra_part) :: soft, hard, section
    type(fesra_result) :: listed
    double precision :: table(2, 4), dforce(2, 2), rhs(3, 2), turned(2, 3), value
    character(:), allocatable :: name
    integer :: number
    call soft%new_material('elastic', 10d0)
    call hard%new_material('elastic', 100d0)
    call section%new_section('fibre_2d', [-1d0, 2d0, 1d0, 1d0, 3d0, 2d0], [soft, hard]) ! y, area, material
    call section%set_gradients(2)
    call section%seed(1, 'material[1].E')
    call section%seed(2, 'fibre[2].area')
    call section%watch('fibre[2].stress', number)
    table = 0
    table(1, :2) = [0.5d0, 0d0]
    call section%trial(table(1, :2), table(2, 1::2))
    call near([table], [0.5d0, 160d0, 0d0, 0d0, 0d0, -140d0, 0d0, 0d0], 'strided arrays')
    call section%response(number, value)
    call near([dble(number), value], [1d0, 50d0], 'a watched response')
    call section%conditional(dforce)
    call near([dforce], [1d0, 1d0, 50d0, -50d0], 'all gradients')
    call section%conditional(dforce(1, :), first=2)
    call near(dforce(1, :), [50d0, -50d0], 'one gradient')
    rhs = 0
    turned = 0
    call section%add_conditional([3, 0], rhs)
    call section%add_conditional([3, -1], turned, gradients_first=.true.)
    call near([rhs, transpose(turned)], [([0d0, 0d0, -1d0, 0d0, 0d0, -50d0], number = 1, 2)], 'both layouts')
    call section%parameters(listed)
    call listed%get('material[2].E', value)
    call listed%count(number)
    call listed%name(number, name)
    call expect(nint(value) == 100 .and. name == 'material[2].E', 'listed paths count from 1: ' // name)

    call section%seed(0, 'E', stat=stat, errmsg=message)
    call refused(fesra_out_of_range, '"gradient" is 0, but counts from 1')
    call section%seed(3, 'E', stat=stat, errmsg=message)
    call refused(fesra_out_of_range, 'add 1')
    call section%seed(1, 'fibre[0].area', stat=stat, errmsg=message)
    call refused(fesra_out_of_range, 'from 1')
    call section%new_section('fibre_2d', [1d0, 2d0, 0d0], soft, stat=stat, errmsg=message)
    call refused(fesra_out_of_range, 'counts from 1')
    call section%trial(table(1, :2), table(2, :3), stat=stat, errmsg=message)
    call refused(fesra_wrong_size, '"force" is 3, but must be 2')
    call section%trial(table(1, :2), table(2, :2), dforce(:, 1), stat, message)
    call refused(fesra_wrong_size, '"tangent" is 2, but must be 2 x 2')
    call section%conditional(rhs, stat=stat, errmsg=message)
    call refused(fesra_wrong_size, '"dforce" is 3 x 2, but must be 2 x 3')
    call section%add_conditional([4, 0], rhs, stat=stat, errmsg=message)
    call refused(fesra_out_of_range, 'equations')
    call soft%trial(ieee_value(value, ieee_quiet_nan), value, stat=stat, errmsg=message)
    call refused(fesra_invalid_value, 'NaN')
    call soft%new_material('steal', 1d0, stat, message)
    call refused(fesra_unknown_name, 'bilinear')
    call soft%trial(2d0, value)
    call near([value], [20d0], 'a failed constructor keeps the old object')
  end subroutine

  subroutine assignment_clones_and_copies_are_refused()
    type(fesra_part) :: steel, twin, points(3)
    type(fesra_part), allocatable :: copies(:)
    double precision :: stress(3), tangent(3)
    call steel%new_material('bilinear', steel_values)
    twin = steel
    points = steel
    points = points(2)
    copies = [steel]
    call steel%free()
    call steel%free()
    call points(1)%trial(0.01d0, stress(1))
    call points(1)%commit()
    call twin%trial(0d0, stress(2))
    call expect(nint(stress(2)) == 0, 'a clone has its own state')
    call fesra_parts_trial(points, [0d0, 0d0, 1d-3], stress, tangent)
    call near([stress, tangent], [-392d0, 0d0, 200d0, 4d3, 200d3, 200d3], 'many parts at once')
    call steel%trial(0d0, stress(1), stat=stat, errmsg=message)
    call refused(fesra_null_argument, 'freed')
    call copies(1)%commit(stat, message)
    call refused(fesra_null_argument, 'bitwise copy')
    call fesra_parts_commit(copies, stat, message)
    call refused(fesra_null_argument, 'bitwise copy')
    call twin%new_element('spring', [double precision ::], [steel], stat=stat, errmsg=message)
    call refused(fesra_null_argument, 'freed')
  end subroutine

  subroutine exact_spring(strain, p, history, stress, tangent, status, jacobian)
    double precision, intent(in) :: strain, p(:)
    double precision, intent(inout) :: history(:)
    double precision, intent(out) :: stress, tangent
    integer, intent(inout) :: status
    double precision, intent(inout), optional :: jacobian(:, :)
    stress = p(1) * strain + p(2) * strain**3
    tangent = p(1) + 3 * p(2) * strain**2
    if (present(jacobian)) jacobian(1, :) = [tangent, strain, strain**3]
    if (abs(strain) > 10 .or. size(history) > 0) status = nint(sign(1d0, strain))
  end subroutine

  subroutine a_law_outlives_its_variable_and_can_fail()
    type(fesra_law) :: law
    type(fesra_part) :: point
    double precision :: stress, dstress(2)
    call law%new_exact('cubic', 'k, c', '', exact_spring)
    call law%material([3d0, 1d0], point)
    call law%free()
    call point%set_gradients(2)
    call point%seed(1, 'k')
    call point%seed(2, 'c')
    call point%trial(2d0, stress)
    call point%conditional(dstress)
    call near([stress, dstress], [14d0, 2d0, 8d0], 'an exact Jacobian')
    call point%trial(11d0, stress, stat=stat, errmsg=message)
    call refused(fesra_not_converged, 'cut the step')
    call point%trial(-11d0, stress, stat=stat, errmsg=message)
    call refused(fesra_host_failed, 'cubic')
    call law%new_differences('steel', 'E E', '', real_steel, stat, message)
    call refused(fesra_invalid_value, 'E')
  end subroutine

  subroutine stop_at_once(x, values, status, gradient)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: values(:)
    integer, intent(inout) :: status
    double precision, intent(inout), optional :: gradient(:, :)
    values = x(1)
    if (present(gradient)) status = -1
  end subroutine

  recursive subroutine cube(x, values, status, gradient)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: values(:)
    integer, intent(inout) :: status
    double precision, intent(inout), optional :: gradient(:, :)
    values = x(1)**3
    if (present(gradient)) status = -1
  end subroutine

  subroutine threads()
    type(fesra_variables) :: random
    type(fesra_analysis) :: sampling
    type(fesra_result) :: found
    double precision :: means(2)
    integer :: count
    call random%new()
    call random%add('x', 'normal', [1d0, 1d0])
    call sampling%new('sampled_moments', random)
    do count = 1, 2
      call sampling%set('threads', [dble(count)])
      call sampling%run(cube)
      call sampling%result(found)
      call found%get('mean', means(count))
    end do
    call near(means(2:), means(:1), 'two threads give the answer of one')
    call expect(abs(means(1) - 4) < 1, 'the mean of a cube')
  end subroutine

  subroutine analyses_and_results()
    type(fesra_variables) :: random
    type(fesra_analysis) :: form
    type(fesra_result) :: found
    double precision, allocatable :: x(:, :), path(:, :), point(:)
    double precision :: beta
    character(:), allocatable :: name
    integer :: number
    logical :: wanted
    call random%new()
    call random%add('r', 'normal', [10d0, 1d0])
    call random%add('s', 'normal', [7d0, 1d0])
    call random%set_correlations(reshape([1d0, 0.2d0, 0.2d0, 1d0], [2, 2]), 'normal')
    call random%correlate(1, 2, 0.5d0)
    call random%index('s', number)
    call random%name(1, name)
    call expect(number == 2 .and. name == 'r', 'variables count from 1')
    call form%new('form', random)
    call form%run(stop_at_once, stat, message)
    call refused(fesra_cancelled, '')
    do
      call form%ask(x, wanted)
      if (size(x) == 0) exit
      call form%tell([x(1, :), 0d0, 0d0], x, stat=stat, errmsg=message)
      call refused(fesra_wrong_size, 'gradients')
      call form%tell(x(1, :) - x(2, :), spread([1d0, -1d0], 2, size(x, 2)))
    end do
    call form%result(found)
    call found%get('beta', beta)
    call found%get('design_point', point)
    call found%get('standard_history', path)
    call found%get('converged', number)
    call near([beta, point, dble(size(path, 1)), dble(number)], [3d0, 8.5d0, 8.5d0, 2d0, 1d0], 'FORM by ask and tell')
    call found%get('design_point', beta, stat, message)
    call refused(fesra_wrong_size, 'design_point')
    call found%get('pf', number, stat, message)
    call refused(fesra_invalid_value, 'no integer')
    call found%get('beta', name, stat, message)
    call refused(fesra_invalid_value, 'not a text')
    call found%get('betta', beta, stat, message)
    call refused(fesra_unknown_name, 'beta')
    call fesra_kind_list('element', 'force_beam_2d', 'options', found)
    call found%get('rule', name)
    call expect(name == 'lobatto' .and. fesra_library_abi_version() == fesra_abi_version, 'the catalogue')
  end subroutine

  logical function one_step_only(done, total)
    integer, intent(in) :: done, total
    one_step_only = done < min(1, total)
  end function

  ! A spring on the second DOF, pushed to u = 0.5 and so loaded by k u.
  subroutine the_embedded_model_counts_from_one()
    type(fesra_model) :: model, twin
    type(fesra_part) :: spring
    type(fesra_result) :: found
    type(fesra_newmark) :: rule
    double precision, allocatable :: history(:, :, :)
    double precision :: value, slope, u(2, 3), v(2, 3), a(2, 3), turned(3, 2)
    integer :: node, load
    call spring%new_material('elastic', 8d0)
    call model%new(2)
    call model%add_node([0d0, 0d0], 2)
    call model%add_node([0d0, 1d0], 2, node)
    call model%add_constraint('fixed', 1, [1, 2])
    call model%add_constraint('fixed', node, 1)
    call model%add_element('spring', [1, node], spring, parameters=2d0)
    call model%add_load('linear', load=load)
    call model%add_nodal_load(load, node, [0d0, 1d0])
    call model%add_stage('displacement_control', 2, 0.25d0, 'node=2, dof = 2')
    call model%add_response('node[1].reaction[2]')
    call model%add_variable('element[1].E')
    twin = model
    call twin%run('ddm')
    call twin%result(found)
    call found%get('gradient_history', history)
    call twin%evaluate(6d0, value, slope)
    call near([history, value, slope], [-0.25d0, -0.5d0, -3d0, -0.5d0], 'a reaction and its gradient')
    call model%run('adjoint')
    call model%adjoint_gradient([1d0, 1d0], slope)
    call near([slope], [-0.75d0], 'a weighted sum over the steps')
    call model%run('response', one_step_only, stat, message)
    call refused(fesra_cancelled, '')

    call rule%new(2d0, 0.5d0, 0.25d0)
    u = 3
    v = 0
    a = 1
    call rule%correct(u, v, a)
    call near([v(2, 3), a(2, 3)], [3d0, 4d0], 'Newmark''s rule on matrices')
    call rule%correct(u, v, turned, stat, message)
    call refused(fesra_wrong_size, '"a" is 3 x 2, but must be 2 x 3')
  end subroutine

  subroutine a_ground_motion_and_a_linear_system()
    type(fesra_variables) :: ground, noise
    type(fesra_linear_system) :: system
    type(fesra_result) :: found
    double precision, parameter :: unit(2, 2) = reshape([1, 0, 0, 1], [2, 2])
    double precision, allocatable :: values(:), both(:, :), second(:, :)
    call ground%new()
    call ground%add_process('a', 'conte_peng', [2d0, 0.5d0, 2d0, 1d0, 0d0, 0d0, 3d0, 4d0])
    call fesra_process_statistic('mean_square', ground, found)
    call found%get('mean_square', values)
    call near(values, [1d0, 4d0], 'the mean square')
    call fesra_simulate('filter', ground, found, [2d0, 7d0])
    call found%get('realisations', both)
    call fesra_simulate('filter', ground, found, [1d0, 7d0, 1d0])
    call found%get('realisations', second)
    call near(second(:, 1), both(:, 2), 'a realisation by its place')

    call noise%new()
    call noise%add_process('f', 'white_noise', [1d0, 1d0, 1 / acos(-1d0)])
    call system%new(2 * unit, 0.5d0 * unit, 8 * unit, [1d0, 3d0])
    call system%set_responses(reshape([0d0, 1d0, 0d0, 0d0], [2, 2]), reshape([0d0, 0d0, 1d0, 0d0], [2, 2]))
    call system%statistic('stationary', noise, found)
    call found%get('variance', values)
    call near(values, [2.25d0, 1d0], 'stationary variances')
    call system%statistic('first_passage', noise, found, [1d0], stat, message)
    call refused(fesra_invalid_value, 'has no derivative')
    call system%new(unit, unit(:, :1), unit, [1d0, 3d0], stat=stat, errmsg=message)
    call refused(fesra_wrong_size, 'damping')
  end subroutine

  logical function always()
    always = .true.
  end function

  subroutine an_interruption_stops_a_simulation()
    type(fesra_variables) :: noise
    type(fesra_result) :: found
    call noise%new()
    call noise%add_process('f', 'white_noise', [10d0, 1d0, 1d0])
    call fesra_set_interrupt(always)
    call fesra_simulate('filter', noise, found, stat=stat, errmsg=message)
    call refused(fesra_cancelled, 'interrupted')
    call fesra_set_interrupt()
    call fesra_simulate('filter', noise, found)
  end subroutine
end module

program native
  use native_cases
  implicit none
  call arrays_of_any_layout_and_indices_from_one()
  call assignment_clones_and_copies_are_refused()
  call a_law_outlives_its_variable_and_can_fail()
  call a_quadrilateral_of_clay_slides_at_its_strength()
  call analyses_and_results()
  call threads()
  call the_embedded_model_counts_from_one()
  call a_ground_motion_and_a_linear_system()
  call an_interruption_stops_a_simulation()
end program
