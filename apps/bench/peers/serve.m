% Runs and times Octave's side of the benchmarks: one line of JSON in, one out.
pkg load control
warning off

% jsonencode keeps too few digits of small numbers.
function text = list(values)
  text = ['[' strjoin(arrayfun(@(value) sprintf('%.17g', value), values(:)', 'UniformOutput', false), ',') ']'];
end

function system = read_system(given)
  if isfield(given, 'A')
    system = ss(given.A, given.B(:), given.C(:)', given.D);
  else
    system = ss(tf(given.num(:)', given.den(:)'));
  end
end

function text = write_system(system)
  [a, b, c, d] = ssdata(system);
  lines = strjoin(cellfun(@list, num2cell(a, 2)', 'UniformOutput', false), ',');
  text = sprintf('{"A":[%s],"B":%s,"C":%s,"D":%.17g}', lines, list(b), list(c), d);
end

function run = prepare(request)
  system = read_system(request.system);
  if strcmp(request.job, 'mixsyn')
    on_s = read_system(request.weightS);
    on_t = read_system(request.weightT);
    run = @() mixsyn(system, on_s, request.weightCS, on_t, 'tolgam', request.tolerance);
  else
    run = @() feval(request.job, system, request.order);
  end
end

printf('"Octave %s, control %s"\n', version(), ver('control').Version);
fflush(stdout);
while true
  % Unlike fgetl, input does not wait for the first character of the next line.
  request = jsondecode(input('', 's'));
  run = prepare(request);
  seconds = zeros(1, request.repetitions);
  for k = 1:request.repetitions
    began = tic();
    answer = run();
    seconds(k) = toc(began);
  end
  printf('{"seconds":%s,"answer":%s}\n', list(seconds), write_system(answer));
  fflush(stdout);
end
