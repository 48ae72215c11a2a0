function result = solve_qp(P, q, G, h, A, b, lb, ub, iteration_limit)
  % Minimises x'*P*x/2 + q'*x subject to G*x <= h, A*x = b and lb <= x <= ub.
  %
  %   result = peddpc.solve_qp(P, q, G, h, A, b, lb, ub, iteration_limit)
  %
  % The order is quadprog's. Any argument after q may be [] or left out, and P must be positive
  % definite. The result has the fields status, x, obj, iterations, and the multipliers z, y and
  % z_box, with P*x + q + G'*z + A'*y + z_box = 0. All but status and iterations are empty unless
  % the status is 'optimal', 'iteration_limit' or 'inaccurate'.
  if nargin < 2, error('peddpc:invalid', 'solve_qp needs P and q'); end
  if nargin < 3, G = []; end
  if nargin < 4, h = []; end
  if nargin < 5, A = []; end
  if nargin < 6, b = []; end
  if nargin < 7 || isempty(lb), lb = -Inf; end
  if nargin < 8 || isempty(ub), ub = Inf; end
  if nargin < 9 || isempty(iteration_limit), iteration_limit = 0; end

  n = size(P, 1);
  if n < 1 || n > 4096, error('peddpc:invalid', 'P must have 1 to 4096 rows'); end
  if size(G, 1) + size(A, 1) > 65536
    error('peddpc:invalid', 'G and A must have at most 65536 rows together');
  end
  P = matrix(P, 'P', n);
  G = matrix(G, 'G', n);
  A = matrix(A, 'A', n);
  h = vector(h, 'h', size(G, 1));
  b = vector(b, 'b', size(A, 1));
  found = peddpc.internal.peddpc('solve_qp', P, vector(q, 'q', n), [G; A], [-Inf(size(h)); b], ...
                                 [h; b], vector(lb, 'lb', n), vector(ub, 'ub', n), iteration_limit);

  result = struct('status', found.status, 'x', [], 'obj', [], 'y', [], 'z', [], 'z_box', [], ...
                  'iterations', found.iterations);
  if isempty(found.x), return; end
  result.x = found.x;
  result.obj = found.obj;
  result.z = found.rows(1:numel(h), :);
  result.y = found.rows(numel(h) + 1:end, :);
  result.z_box = found.z_box;
end

function values = numbers(values, name)
  if ~(isnumeric(values) || islogical(values)) || ~isreal(values) || ~ismatrix(values)
    error('peddpc:invalid', '%s must be real numbers', name);
  end
  values = full(double(values));
end

function values = matrix(values, name, columns)
  if isempty(values), values = zeros(0, columns); end
  if size(values, 2) ~= columns
    error('peddpc:invalid', '%s must have %d columns, as P has rows', name, columns);
  end
  values = numbers(values, name);
end

function values = vector(values, name, count)
  % One number stands for all.
  if isscalar(values) && count > 0, values = repmat(numbers(values, name), count, 1); end
  if numel(values) ~= count || (count > 0 && ~isvector(values))
    error('peddpc:invalid', '%s must be a vector of %d numbers', name, count);
  end
  values = reshape(numbers(values, name), count, 1);
end
