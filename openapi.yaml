openapi: 3.1.0
info:
  title: Ritz
  description: Certified reduced basis models as a service.
  version: 0.2.0
  license:
    name: MIT
    identifier: MIT
components:
  schemas:
    Alias:
      type: object
      required:
        - alias
        - model
        - name
        - movedAt
      properties:
        alias:
          type: string
        model:
          type: string
          description: The id of the model that it means.
        name:
          type: string
          description: That model's name.
        movedAt:
          type: string
          format: date-time
    Bounded:
      type: object
      required:
        - value
        - bound
      properties:
        value:
          type: number
        bound:
          type: number
          description: The full answer is no further than this from `value`.
    CalibrateAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - status
        - parameters
        - correlation
        - chiSquare
        - degreesOfFreedom
        - pValue
        - undetermined
        - alternatives
        - outputs
        - warnings
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        status:
          enum:
            - converged
            - iteration-limit
            - time-limit
        parameters:
          type: object
          additionalProperties:
            type: object
            required:
              - value
              - sd
              - lower
              - upper
              - modelError
            properties:
              value:
                type: number
              sd:
                anyOf:
                  - type: number
                  - type: "null"
                description: Its standard error, from the noise. Null if it is undetermined.
              lower:
                type: number
                description: With `upper`, a 95% interval, widened by `modelError`.
              upper:
                type: number
              modelError:
                anyOf:
                  - type: number
                  - type: "null"
                description: An estimate of the most that errors within the outputs' bounds
                  change the value.
              meshError:
                type: number
                description: The same for the outputs' estimated mesh errors.
              stepError:
                type: number
                description: An estimate of what the length of the runs' steps changes it.
              edge:
                enum:
                  - min
                  - max
                description: The end of its range it is at.
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
        correlation:
          type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: number
        chiSquare:
          type: number
          description: The sum of the squares of residual over noise.
        degreesOfFreedom:
          type: integer
        pValue:
          anyOf:
            - type: number
            - type: "null"
          description: The chance that noise alone gives a larger `chiSquare`. It needs
            `noise`, and readings to spare.
        undetermined:
          type: array
          items:
            type: string
          description: The unknowns that the readings do not determine.
        alternatives:
          type: array
          items:
            type: object
            required:
              - parameters
              - chiSquare
            properties:
              parameters:
                $ref: "#/components/schemas/Point"
              chiSquare:
                type: number
          description: Other values, far from these, that fit about as well.
        outputs:
          type: object
          additionalProperties:
            type: object
            required:
              - observations
              - readings
              - values
              - bounds
              - residuals
              - noise
            properties:
              observations:
                type: array
                items:
                  type: number
                description: The place of each reading's observation in the request.
              times:
                type: array
                items:
                  anyOf:
                    - type: number
                    - type: "null"
                  description: Null for a steady state.
              readings:
                type: array
                items:
                  type: number
                description: As they were given.
              values:
                type: array
                items:
                  type: number
                description: The model's, at the fitted parameters.
              bounds:
                type: array
                items:
                  type: number
                description: Of each value's distance from the full model's.
              residuals:
                type: array
                items:
                  type: number
                description: Each reading less its value.
              noise:
                type: number
                description: As it was given, or estimated.
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
            description: Each list has an entry for each reading that is no gap.
        warnings:
          type: array
          items:
            type: string
    CalibrateRequest:
      type: object
      required:
        - unknown
        - observations
      properties:
        unknown:
          type: array
          items:
            type: string
          minItems: 1
          description: The parameters to fit.
        parameters:
          $ref: "#/components/schemas/Point"
        noise:
          type: object
          description: "By output, a reading's standard deviation. Default: one for all,
            estimated."
          additionalProperties:
            type: number
            exclusiveMinimum: 0
        observations:
          type: array
          items:
            $ref: "#/components/schemas/Observation"
          minItems: 1
          maxItems: 100000
        start:
          $ref: "#/components/schemas/Point"
        starts:
          type: integer
          minimum: 1
          maximum: 1000
          description: "How many searches: the first from `start`, the others spread out.
            Default: 8."
        substeps:
          type: integer
          minimum: 1
          maximum: 1000
          description: "Take each step of a run in this many parts. Default: 1."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
      additionalProperties: false
    Distribution:
      type: object
      properties:
        normal:
          type: object
          required:
            - mean
            - sd
          properties:
            mean:
              type: number
            sd:
              type: number
              minimum: 0
          additionalProperties: false
        lognormal:
          type: object
          required:
            - median
            - sigma
          properties:
            median:
              type: number
              exclusiveMinimum: 0
            sigma:
              type: number
              minimum: 0
          additionalProperties: false
          description: "`sigma` is the standard deviation of the natural logarithm."
        uniform:
          type: object
          required:
            - min
            - max
          properties:
            min:
              type: number
            max:
              type: number
          additionalProperties: false
        triangular:
          type: object
          required:
            - min
            - max
            - mode
          properties:
            min:
              type: number
            max:
              type: number
            mode:
              type: number
          additionalProperties: false
      additionalProperties: false
      minProperties: 1
      maxProperties: 1
    ErrorBoundAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - outputs
        - state
        - residualNorm
        - stability
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        toleranceMet:
          type: boolean
          description: Whether any basis size met the `tolerance` asked for.
        outputs:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/OutputValue"
        unanswered:
          type: object
          description: The outputs that are left out since they have no bounded value
            here, such as an expression that divides by zero, each with the
            reason.
          additionalProperties:
            type: string
        state:
          type: object
          required:
            - norm
            - bound
          properties:
            norm:
              type: number
              description: The norm of the reduced state, in the inner product.
            bound:
              type: number
              description: A bound of its error, in the same norm.
            energyBound:
              type: number
              description: A bound of its error in the energy norm; symmetric problems.
        residualNorm:
          type: number
          description: The dual norm of the residual, rounded up.
        stability:
          type: object
          required:
            - lower
            - method
          properties:
            lower:
              type: number
              description: A lower bound of the coercivity or inf-sup constant; by
                `interpolation` or `hierarchical`, an estimate.
            method:
              type: string
              description: "`min-theta`, `subdomain-tensors`, `korn`, `scm`, `staged`,
                `schur-complement`, `interpolation` or `hierarchical`."
    Example:
      type: object
      required:
        - name
        - document
      properties:
        name:
          type: string
          description: What to give as `example` when submitting a job.
        description:
          type: string
        document:
          $ref: "#/components/schemas/ProblemDocument"
    FieldAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - fields
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        toleranceMet:
          type: boolean
          description: Whether any basis size met the `tolerance` asked for.
        fields:
          type: object
          additionalProperties:
            type: object
            required:
              - values
              - norm
              - normBound
            properties:
              location:
                enum:
                  - nodes
                  - cells
                description: Where the values are, if there is a mesh. On a cell, a value is the
                  mean.
              components:
                type: integer
                description: The values at each node or cell.
              values:
                type: array
                items:
                  type: number
              bounds:
                type: array
                items:
                  type: number
                description: For each node, cell or unknown, a bound of its value's error, or of
                  the length of a vector's.
              norm:
                type: number
              normBound:
                type: number
                description: A bound of the norm of the error.
        others:
          type: array
          items:
            type: string
          description: "If the query named no fields: the sensitivities and adjoints that
            it could name."
        mesh:
          type: object
          required:
            - dimension
            - degree
            - points
          properties:
            dimension:
              enum:
                - 2
                - 3
            degree:
              enum:
                - 1
                - 2
              description: Cells of degree 2 have a node on each edge.
            points:
              type: array
              items:
                type: number
              description: "`dimension` coordinates for each node."
            cells:
              type: array
              items:
                type: integer
              description: "The nodes of each cell, from 0, in VTK's order: corners first."
            regions:
              type: array
              items:
                type: object
                required:
                  - name
                  - cells
                properties:
                  name:
                    type: string
                  cells:
                    type: array
                    items:
                      type: integer
                    description: Counted from 0.
            boundaries:
              type: array
              items:
                type: object
                required:
                  - name
                  - facets
                properties:
                  name:
                    type: string
                  facets:
                    type: array
                    items:
                      type: integer
                    description: "`dimension` corners for each."
          description: The triangles or tetrahedra, at the shape that was asked for.
    FieldQuery:
      type: object
      properties:
        parameters:
          $ref: "#/components/schemas/Point"
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        tolerance:
          type: number
          exclusiveMinimum: 0
          description: Use the smallest basis whose relative state bound meets this.
        state:
          type: string
          description: "In place of `parameters`: a `state` that `simulate` gave."
        fields:
          type: array
          items:
            type: string
          description: "The fields wanted, which may include `sensitivity.PARAMETER` and
            `adjoint.OUTPUT`. Default: all but those."
        mesh:
          enum:
            - all
            - points
            - none
          description: "How much of the mesh a JSON answer holds. Only its points depend
            on the parameters. Default: `all`."
      additionalProperties: false
    GradientAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - outputs
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        toleranceMet:
          type: boolean
          description: Whether any basis size met the `tolerance` asked for.
        outputs:
          type: object
          additionalProperties:
            type: object
            required:
              - value
              - bound
              - lower
              - upper
              - gradient
            properties:
              value:
                type: number
              bound:
                type: number
                description: The full answer is no further than this from `value`.
              lower:
                type: number
              upper:
                type: number
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
              at:
                type: array
                items:
                  type: number
                description: "Of a maximum or minimum: its place on the shape."
              unknown:
                type: integer
                description: The same in a model from matrices, counted from 1.
              meshError:
                type: number
                description: An estimate, not a bound, of the distance from the full answer to
                  the equation's exact one.
              singular:
                type: boolean
                description: True if the output keeps changing as the mesh is refined, so that
                  no digit holds.
              gradient:
                type: object
                additionalProperties:
                  $ref: "#/components/schemas/Bounded"
              hessian:
                type: object
                additionalProperties:
                  type: object
                  additionalProperties:
                    $ref: "#/components/schemas/Bounded"
        unanswered:
          type: object
          description: The outputs that are left out since they have no bounded value
            here, such as an expression that divides by zero, each with the
            reason.
          additionalProperties:
            type: string
    GradientQuery:
      type: object
      required:
        - parameters
      properties:
        parameters:
          $ref: "#/components/schemas/Point"
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        tolerance:
          type: number
          exclusiveMinimum: 0
          description: Use the smallest basis whose relative state bound meets this.
        run:
          type: object
          required:
            - parameters
            - step
          properties:
            parameters:
              type: object
              description: For each parameter a number, or a list with a value for each step.
              additionalProperties:
                anyOf:
                  - type: number
                  - type: array
                    items:
                      type: number
                    minItems: 1
                    maxItems: 100000
            step:
              anyOf:
                - type: number
                  exclusiveMinimum: 0
                - type: array
                  items:
                    type: number
                    exclusiveMinimum: 0
                  minItems: 1
                  maxItems: 100000
              description: The length of every step, or of each.
            steps:
              type: integer
              minimum: 1
              maximum: 100000
              description: "Default: the length of the lists."
            start:
              type: number
              description: "The time before the first step. Default: that of `state`, or 0."
            state:
              type: string
              description: Go on from this `state` of an earlier answer.
            from:
              type: object
              description: Start at the steady state of these values. The others are as in the
                first step.
              additionalProperties:
                type: number
          additionalProperties: false
          description: Ask about a run in time, whose signals are given here. For each
            output NAME there are then NAME_end, NAME_peak and NAME_integral.
        hessian:
          type: boolean
          description: Also give second derivatives.
      additionalProperties: false
    Guarantee:
      enum:
        - rigorous
        - estimate
      description: "`rigorous`: the full finite element answer provably lies within
        every bound of the reply. `estimate`: it could lie outside, since an
        ingredient is interpolated or sampled, or the problem is nonlinear."
    Job:
      type: object
      required:
        - id
        - kind
        - state
        - progress
        - createdAt
      properties:
        id:
          type: string
        kind:
          enum:
            - train
            - verify
            - study
        name:
          type: string
          description: Of the model that the job makes.
        query:
          type: string
          description: What a study asks, such as `optimize`.
        state:
          enum:
            - queued
            - running
            - succeeded
            - failed
            - cancelled
        progress:
          $ref: "#/components/schemas/Progress"
        model:
          type: string
          description: The id of the model that was made, or else is being verified or
            studied.
        warnings:
          type: array
          items:
            type: string
          description: "Of a training that has succeeded: the model's `training.warnings`."
        verification:
          $ref: "#/components/schemas/VerificationReport"
        error:
          type: object
          required:
            - message
          properties:
            message:
              type: string
        createdAt:
          type: string
          format: date-time
        startedAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
        webhook:
          type: object
          required:
            - state
            - tries
          properties:
            state:
              enum:
                - pending
                - delivered
                - failed
            tries:
              type: integer
            error:
              type: string
              description: Of the last try.
    ModelSummary:
      type: object
      required:
        - id
        - name
        - kind
        - producer
        - createdAt
        - parameters
        - outputs
        - size
        - cells
        - unknowns
        - guarantee
        - stability
        - training
      properties:
        id:
          type: string
        name:
          type: string
        kind:
          type: string
          description: "The kind of model: `steady`, `transient`, `modal` or `nonlinear`."
        producer:
          type: string
          description: The version of Ritz that trained it.
        createdAt:
          type: string
        parameters:
          type: array
          items:
            type: object
            required:
              - name
              - min
              - max
              - scale
            properties:
              name:
                type: string
              min:
                type: number
              max:
                type: number
              scale:
                enum:
                  - linear
                  - log
              default:
                type: number
                description: Its value in a query that leaves it out.
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
              description:
                type: string
                maxLength: 1000
        outputs:
          type: array
          items:
            type: string
        description:
          type: string
          maxLength: 10000
        outputDetails:
          type: object
          description: By name, for the outputs that have any.
          additionalProperties:
            type: object
            properties:
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
              description:
                type: string
                maxLength: 1000
        expressions:
          type: object
          description: The outputs that are expressions of the parameters and of earlier
            outputs.
          additionalProperties:
            type: string
        extremes:
          type: array
          items:
            type: string
          description: The outputs that are maxima or minima.
        withMeshError:
          type: array
          items:
            type: string
          description: The outputs whose answers have a `meshError`.
        withoutSource:
          type: boolean
          description: True if it was exported so. It then has no fields, and cannot be
            verified or retrained.
        targets:
          type: object
          description: The target of each misfit output.
          additionalProperties:
            $ref: "#/components/schemas/Point"
        time:
          type: object
          required:
            - step
            - signals
          properties:
            step:
              type: number
              description: The shortest step that it was trained for.
            signals:
              type: array
              items:
                type: string
              description: The parameters that may change in a run.
          description: Present if the model can be simulated.
        size:
          type: integer
          description: The most greedy steps that any basis has.
        cells:
          type: integer
          description: The number of parts of the box that each have a basis of their own.
            Often 1.
        unknowns:
          type: integer
          description: The size of the full problem.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        stability:
          type: object
          required:
            - method
          properties:
            method:
              type: string
        training:
          type: object
          required:
            - seconds
            - converged
            - tolerance
            - samples
            - history
            - warnings
          properties:
            seconds:
              type: number
              description: From matrices in memory to the finished model.
            converged:
              type: boolean
              description: Whether `tolerance` was met, on fresh points too.
            tolerance:
              type: number
            samples:
              type: integer
              description: Training samples, with the fresh points that joined them.
            history:
              type: array
              items:
                type: object
                required:
                  - size
                  - bound
                properties:
                  size:
                    type: integer
                  bound:
                    type: number
                    description: The largest relative bound found over the training samples.
            warnings:
              type: array
              items:
                type: string
    Observation:
      type: object
      required:
        - readings
      properties:
        parameters:
          type: object
          description: For each parameter a number, or a list with a value for each step.
          additionalProperties:
            anyOf:
              - type: number
              - type: array
                items:
                  type: number
                minItems: 1
                maxItems: 100000
        step:
          anyOf:
            - type: number
              exclusiveMinimum: 0
            - type: array
              items:
                type: number
                exclusiveMinimum: 0
              minItems: 1
              maxItems: 100000
          description: The length of every step, or of each.
        steps:
          type: integer
          minimum: 1
          maximum: 100000
          description: "Default: the length of the lists."
        start:
          type: number
          description: "The time before the first step. Default: that of `state`, or 0."
        state:
          type: string
          description: Go on from this `state` of an earlier answer.
        from:
          type: object
          description: Start at the steady state of these values. The others are as in the
            first step.
          additionalProperties:
            type: number
        readings:
          type: object
          description: "By output: a number, or in a run a list with one for each step. A
            gap is null."
          additionalProperties:
            anyOf:
              - type: number
              - type: "null"
              - type: array
                items:
                  anyOf:
                    - type: number
                    - type: "null"
                minItems: 1
                maxItems: 100000
      additionalProperties: false
      description: A steady state, or with `step` a run as `simulate` takes it.
    OptimizeAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - method
        - status
        - parameters
        - objective
        - outputs
        - constraints
        - feasible
        - certificate
        - minima
        - iterations
        - evaluations
        - history
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        method:
          enum:
            - gradient
            - line-search
            - dfp
            - bfgs
            - newton
            - interior-point
          description: The method that was used.
        status:
          enum:
            - converged
            - infeasible
            - iteration-limit
            - time-limit
        parameters:
          $ref: "#/components/schemas/Point"
        objective:
          type: object
          required:
            - value
            - bound
          properties:
            value:
              type: number
            bound:
              type: number
              description: The full answer is no further than this from `value`.
            meshError:
              type: number
              description: An estimate, not a bound, of the distance from the full answer to
                the equation's exact one.
        outputs:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/OutputValue"
        unanswered:
          type: object
          description: The outputs that are left out since they have no bounded value
            here, such as an expression that divides by zero, each with the
            reason.
          additionalProperties:
            type: string
        constraints:
          type: array
          items:
            type: object
            required:
              - expression
              - value
              - lower
              - upper
              - satisfied
              - active
            properties:
              expression:
                type: string
              min:
                type: number
              max:
                type: number
              value:
                type: number
              lower:
                type: number
              upper:
                type: number
              satisfied:
                type: boolean
                description: Whether `lower` and `upper` are within the limits.
              active:
                type: boolean
                description: Whether a bound has reached or passed its limit.
              worstAt:
                $ref: "#/components/schemas/Point"
        feasible:
          type: boolean
          description: By the bounds; so for the full model too, if they are `rigorous`.
        certificate:
          anyOf:
            - type: object
              required:
                - distance
                - guarantee
              properties:
                distance:
                  type: number
                  description: A local optimum of the full model is this near, in the parameters'
                    own units.
                guarantee:
                  enum:
                    - conditional
                  description: It holds if the Hessian varies no more than its samples show, and
                    the bounds do.
            - type: "null"
        certificateReason:
          type: string
          description: Why there is no certificate.
        warning:
          type: string
          description: The search ended where an expression ceases to be defined.
        infeasibleReason:
          type: string
          description: Why `feasible` is false.
        largerBasisWouldHelp:
          type: boolean
          description: "If no design is feasible or the gap is not met: whether the
            bounds' width is to blame."
        optimum:
          type: object
          required:
            - lower
            - upper
          properties:
            lower:
              type: number
            upper:
              type: number
          description: "With `global`: proved to hold the full model's best objective."
        gapMet:
          type: boolean
          description: Whether `optimum` is as narrow as `gap` asks.
        optimumReason:
          type: string
          description: "With `global`: why `optimum` is missing, or wider than `gap`."
        forAllProved:
          type: boolean
          description: Whether the bounds are proved for every value in `forAll`.
        forAllReason:
          type: string
          description: Why they are not.
        boxes:
          type: integer
          description: How many boxes the proof of `optimum` bounded.
        minima:
          type: array
          items:
            type: object
            required:
              - parameters
              - objective
              - outputs
              - constraints
              - feasible
              - certificate
              - starts
            properties:
              parameters:
                $ref: "#/components/schemas/Point"
              objective:
                type: object
                required:
                  - value
                  - bound
                properties:
                  value:
                    type: number
                  bound:
                    type: number
                    description: The full answer is no further than this from `value`.
                  meshError:
                    type: number
                    description: An estimate, not a bound, of the distance from the full answer to
                      the equation's exact one.
              outputs:
                type: object
                additionalProperties:
                  $ref: "#/components/schemas/OutputValue"
              unanswered:
                type: object
                description: The outputs that are left out since they have no bounded value
                  here, such as an expression that divides by zero, each with
                  the reason.
                additionalProperties:
                  type: string
              constraints:
                type: array
                items:
                  type: object
                  required:
                    - expression
                    - value
                    - lower
                    - upper
                    - satisfied
                    - active
                  properties:
                    expression:
                      type: string
                    min:
                      type: number
                    max:
                      type: number
                    value:
                      type: number
                    lower:
                      type: number
                    upper:
                      type: number
                    satisfied:
                      type: boolean
                      description: Whether `lower` and `upper` are within the limits.
                    active:
                      type: boolean
                      description: Whether a bound has reached or passed its limit.
                    worstAt:
                      $ref: "#/components/schemas/Point"
              feasible:
                type: boolean
                description: By the bounds; so for the full model too, if they are `rigorous`.
              certificate:
                anyOf:
                  - type: object
                    required:
                      - distance
                      - guarantee
                    properties:
                      distance:
                        type: number
                        description: A local optimum of the full model is this near, in the parameters'
                          own units.
                      guarantee:
                        enum:
                          - conditional
                        description: It holds if the Hessian varies no more than its samples show, and
                          the bounds do.
                  - type: "null"
              certificateReason:
                type: string
                description: Why there is no certificate.
              warning:
                type: string
                description: The search ended where an expression ceases to be defined.
              starts:
                type: integer
                description: How many of the searches ended here.
          description: The distinct feasible points at which searches converged, best first.
        iterations:
          type: integer
          description: Of the search that found `parameters`.
        evaluations:
          type: integer
          description: Of the reduced model, over all searches.
        history:
          type: array
          items:
            type: object
            required:
              - parameters
              - objective
              - violation
            properties:
              parameters:
                $ref: "#/components/schemas/Point"
              objective:
                type: number
              violation:
                type: number
                description: The most by which a bound is past its limit, or 0.
          description: That search's path, from its start.
    OptimizeRequest:
      type: object
      properties:
        minimize:
          type: string
          description: An expression of outputs and parameters.
        maximize:
          type: string
          description: An expression of outputs and parameters.
        subjectTo:
          type: array
          items:
            type: object
            required:
              - expression
            properties:
              expression:
                type: string
                description: An expression of outputs and parameters.
              min:
                type: number
              max:
                type: number
            additionalProperties: false
          maxItems: 100
          description: Each has `min`, `max` or both, which are imposed on its bounds.
        ranges:
          type: object
          additionalProperties:
            type: object
            properties:
              min:
                type: number
              max:
                type: number
            additionalProperties: false
        fixed:
          $ref: "#/components/schemas/Point"
        start:
          $ref: "#/components/schemas/Point"
        starts:
          type: integer
          minimum: 1
          maximum: 1000
          description: "How many searches: the first from `start`, the others spread over
            the box."
        global:
          type: boolean
          description: Search all of the ranges, and prove how good the best design is.
        gap:
          type: number
          minimum: 1e-14
          maximum: 1
          description: "How wide `optimum` may be, as a share of the objective. A worst
            case is bounded to a hundredth of it. Default: 1e-4."
        forAll:
          type: object
          description: The ranges of uncertain parameters. The objective is its worst case
            over them, and constraints hold throughout.
          additionalProperties:
            type: object
            properties:
              min:
                type: number
              max:
                type: number
            additionalProperties: false
        method:
          enum:
            - auto
            - gradient
            - line-search
            - dfp
            - bfgs
            - newton
            - interior-point
        maxIterations:
          type: integer
          minimum: 1
          maximum: 100000
          description: For each start.
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        run:
          type: object
          required:
            - parameters
            - step
          properties:
            parameters:
              type: object
              description: For each parameter a number, or a list with a value for each step.
              additionalProperties:
                anyOf:
                  - type: number
                  - type: array
                    items:
                      type: number
                    minItems: 1
                    maxItems: 100000
            step:
              anyOf:
                - type: number
                  exclusiveMinimum: 0
                - type: array
                  items:
                    type: number
                    exclusiveMinimum: 0
                  minItems: 1
                  maxItems: 100000
              description: The length of every step, or of each.
            steps:
              type: integer
              minimum: 1
              maximum: 100000
              description: "Default: the length of the lists."
            start:
              type: number
              description: "The time before the first step. Default: that of `state`, or 0."
            state:
              type: string
              description: Go on from this `state` of an earlier answer.
            from:
              type: object
              description: Start at the steady state of these values. The others are as in the
                first step.
              additionalProperties:
                type: number
          additionalProperties: false
          description: Ask about a run in time, whose signals are given here. For each
            output NAME there are then NAME_end, NAME_peak and NAME_integral.
      additionalProperties: false
    ParetoAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - status
        - front
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        status:
          enum:
            - converged
            - infeasible
            - time-limit
        front:
          type: array
          items:
            type: object
            required:
              - parameters
              - objectives
              - outputs
              - constraints
            properties:
              parameters:
                $ref: "#/components/schemas/Point"
              objectives:
                type: array
                items:
                  type: object
                  required:
                    - value
                    - bound
                  properties:
                    value:
                      type: number
                    bound:
                      type: number
                      description: The full answer is no further than this from `value`.
                    meshError:
                      type: number
                      description: An estimate, not a bound, of the distance from the full answer to
                        the equation's exact one.
                description: In the request's order.
              outputs:
                type: object
                additionalProperties:
                  $ref: "#/components/schemas/OutputValue"
              unanswered:
                type: object
                description: The outputs that are left out since they have no bounded value
                  here, such as an expression that divides by zero, each with
                  the reason.
                additionalProperties:
                  type: string
              constraints:
                type: array
                items:
                  type: object
                  required:
                    - expression
                    - value
                    - lower
                    - upper
                    - satisfied
                    - active
                  properties:
                    expression:
                      type: string
                    min:
                      type: number
                    max:
                      type: number
                    value:
                      type: number
                    lower:
                      type: number
                    upper:
                      type: number
                    satisfied:
                      type: boolean
                      description: Whether `lower` and `upper` are within the limits.
                    active:
                      type: boolean
                      description: Whether a bound has reached or passed its limit.
                    worstAt:
                      $ref: "#/components/schemas/Point"
          description: Feasible designs, of which none beats another in both objectives.
            The first is best in the first.
        infeasibleReason:
          type: string
          description: Why `front` is empty.
        gapMet:
          type: boolean
          description: "With `global`: whether it is proved that no design beats one of
            these by more than `gap` in both objectives."
        optimumReason:
          type: string
          description: Why that is not proved.
        forAllProved:
          type: boolean
          description: Whether the bounds are proved for every value in `forAll`.
        forAllReason:
          type: string
          description: Why they are not.
    ParetoRequest:
      type: object
      required:
        - objectives
      properties:
        objectives:
          type: array
          items:
            type: object
            properties:
              minimize:
                type: string
                description: An expression of outputs and parameters.
              maximize:
                type: string
                description: An expression of outputs and parameters.
            additionalProperties: false
          minItems: 2
          maxItems: 2
          description: Each has one of `minimize` and `maximize`.
        count:
          type: integer
          minimum: 2
          maximum: 200
          description: "The most designs. Default: 17."
        starts:
          type: integer
          minimum: 1
          maximum: 1000
          description: "How many searches look for each design. Default: 4, or 1 with
            `global`."
        subjectTo:
          type: array
          items:
            type: object
            required:
              - expression
            properties:
              expression:
                type: string
                description: An expression of outputs and parameters.
              min:
                type: number
              max:
                type: number
            additionalProperties: false
          maxItems: 100
          description: Each has `min`, `max` or both, which are imposed on its bounds.
        ranges:
          type: object
          additionalProperties:
            type: object
            properties:
              min:
                type: number
              max:
                type: number
            additionalProperties: false
        fixed:
          $ref: "#/components/schemas/Point"
        forAll:
          type: object
          description: The ranges of uncertain parameters. The objective is its worst case
            over them, and constraints hold throughout.
          additionalProperties:
            type: object
            properties:
              min:
                type: number
              max:
                type: number
            additionalProperties: false
        global:
          type: boolean
          description: Search all of the ranges, and prove how good the best design is.
        gap:
          type: number
          minimum: 1e-14
          maximum: 1
          description: "How wide `optimum` may be, as a share of the objective. A worst
            case is bounded to a hundredth of it. Default: 1e-4."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        run:
          type: object
          required:
            - parameters
            - step
          properties:
            parameters:
              type: object
              description: For each parameter a number, or a list with a value for each step.
              additionalProperties:
                anyOf:
                  - type: number
                  - type: array
                    items:
                      type: number
                    minItems: 1
                    maxItems: 100000
            step:
              anyOf:
                - type: number
                  exclusiveMinimum: 0
                - type: array
                  items:
                    type: number
                    exclusiveMinimum: 0
                  minItems: 1
                  maxItems: 100000
              description: The length of every step, or of each.
            steps:
              type: integer
              minimum: 1
              maximum: 100000
              description: "Default: the length of the lists."
            start:
              type: number
              description: "The time before the first step. Default: that of `state`, or 0."
            state:
              type: string
              description: Go on from this `state` of an earlier answer.
            from:
              type: object
              description: Start at the steady state of these values. The others are as in the
                first step.
              additionalProperties:
                type: number
          additionalProperties: false
          description: Ask about a run in time, whose signals are given here. For each
            output NAME there are then NAME_end, NAME_peak and NAME_integral.
      additionalProperties: false
    OutputValue:
      type: object
      required:
        - value
        - bound
        - lower
        - upper
      properties:
        value:
          type: number
        bound:
          type: number
          description: The full answer is no further than this from `value`.
        lower:
          type: number
        upper:
          type: number
        unit:
          type: string
          maxLength: 32
          description: Shown beside its numbers. Ritz converts no units.
        at:
          type: array
          items:
            type: number
          description: "Of a maximum or minimum: its place on the shape."
        unknown:
          type: integer
          description: The same in a model from matrices, counted from 1.
        meshError:
          type: number
          description: An estimate, not a bound, of the distance from the full answer to
            the equation's exact one.
        singular:
          type: boolean
          description: True if the output keeps changing as the mesh is refined, so that
            no digit holds.
    Point:
      type: object
      description: A value for each parameter, by name. One that has a default may be
        left out.
      additionalProperties:
        type: number
    ProblemDetails:
      type: object
      required:
        - type
        - title
        - status
        - detail
      properties:
        type:
          type: string
          description: "`about:blank`: the status is the kind of fault."
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
          description: The field (or the file and line), cause and remedy.
    ProblemDocument:
      type: object
      required:
        - version
        - name
        - parameters
      properties:
        $schema:
          type: string
          description: For editors. Ritz does not read it.
        version:
          type: number
          description: The version of this format.
          enum:
            - 1
        name:
          type: string
          description: "Names the model: 1 to 64 letters, digits, `.`, `_` and `-`."
        description:
          type: string
          maxLength: 10000
        parameters:
          type: array
          items:
            type: object
            required:
              - name
              - min
              - max
            properties:
              name:
                type: string
                description: Letters, digits and `_`, not starting with a digit.
              min:
                anyOf:
                  - type: number
                  - type: string
                description: A number, or a constant expression such as `pi/4`.
              max:
                anyOf:
                  - type: number
                  - type: string
                description: A number or a constant expression, no less than `min`.
              scale:
                enum:
                  - linear
                  - log
                description: "How the range is sampled. Default: `linear`."
              default:
                anyOf:
                  - type: number
                  - type: string
                description: Its value in a query that leaves it out.
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
              description:
                type: string
                maxLength: 1000
            additionalProperties: false
          minItems: 1
          maxItems: 100
          description: The parameter box. Its order is the order of every array.
        define:
          type: object
          maxProperties: 1000
          description: Names for expressions. Each may use those before it.
          additionalProperties:
            anyOf:
              - type: number
              - type: string
            description: A number or an expression.
        system:
          type: object
          required:
            - operator
          properties:
            operator:
              type: array
              items:
                type: object
                required:
                  - coefficient
                  - matrix
                properties:
                  coefficient:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters.
                  matrix:
                    type: string
                    minLength: 1
                    maxLength: 1000
                    description: A Matrix Market, FreeFEM or CalculiX file, which may be gzipped.
                additionalProperties: false
              minItems: 1
              maxItems: 1000
              description: A(μ) = Σ coefficient · matrix.
            load:
              type: array
              items:
                type: object
                required:
                  - coefficient
                  - vector
                properties:
                  coefficient:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters.
                  vector:
                    type: string
                    minLength: 1
                    maxLength: 1000
                    description: A Matrix Market file or a plain list of numbers, which may be
                      gzipped.
                  column:
                    type: integer
                    minimum: 1
                    description: Which column of the file, counting from 1. Needed if it has
                      several.
                  direction:
                    type: integer
                    minimum: 0
                    maximum: 9
                    description: "If `vector` is CalculiX's `.dof` file: it is 1 at the unknowns of
                      this direction, and else 0."
                  nodes:
                    type: array
                    items:
                      type: integer
                      minimum: 1
                      maximum: 2147483648
                    minItems: 1
                    description: "With `direction`: the numbers of the nodes. Default: all."
                additionalProperties: false
              minItems: 1
              maxItems: 1000
              description: f(μ) = Σ coefficient · vector. Frequencies need none.
            mass:
              type: array
              items:
                type: object
                required:
                  - coefficient
                  - matrix
                properties:
                  coefficient:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters.
                  matrix:
                    type: string
                    minLength: 1
                    maxLength: 1000
                    description: A Matrix Market, FreeFEM or CalculiX file, which may be gzipped.
                additionalProperties: false
              minItems: 1
              maxItems: 1000
              description: M(μ) = Σ coefficient · matrix, in M u' + A u = f or A v = λ M v.
            innerProduct:
              type: string
              minLength: 1
              maxLength: 1000
              description: "The matrix of the norm. Default: the symmetric part of A at the
                box's centre."
            blocks:
              type: object
              required:
                - pressure
              properties:
                velocity:
                  anyOf:
                    - type: object
                      required:
                        - first
                        - last
                      properties:
                        first:
                          type: integer
                          minimum: 1
                          description: Counting from 1.
                        last:
                          type: integer
                          minimum: 1
                          description: Included.
                      additionalProperties: false
                    - type: object
                      required:
                        - mask
                      properties:
                        mask:
                          type: string
                          minLength: 1
                          maxLength: 1000
                          description: A vector that is not zero at just the unknowns of this block.
                        column:
                          type: integer
                          minimum: 1
                          description: Which column of the file, counting from 1. Needed if it has
                            several.
                      additionalProperties: false
                pressure:
                  anyOf:
                    - type: object
                      required:
                        - first
                        - last
                      properties:
                        first:
                          type: integer
                          minimum: 1
                          description: Counting from 1.
                        last:
                          type: integer
                          minimum: 1
                          description: Included.
                      additionalProperties: false
                    - type: object
                      required:
                        - mask
                      properties:
                        mask:
                          type: string
                          minLength: 1
                          maxLength: 1000
                          description: A vector that is not zero at just the unknowns of this block.
                        column:
                          type: integer
                          minimum: 1
                          description: Which column of the file, counting from 1. Needed if it has
                            several.
                      additionalProperties: false
              additionalProperties: false
              description: "Makes A a saddle point. Default for `velocity`: all that is no
                pressure."
          additionalProperties: false
          description: The matrices of A(μ) u = f(μ).
        geometry:
          type: object
          required:
            - regions
          properties:
            points:
              type: object
              description: Names for points.
              additionalProperties:
                type: array
                items:
                  anyOf:
                    - type: number
                    - type: string
                  description: A number, or an expression of the parameters.
                minItems: 2
                maxItems: 2
                description: "[x, y]."
            regions:
              type: object
              minProperties: 1
              maxProperties: 1000
              description: By name. A region drawn inside another is cut out of it.
              additionalProperties:
                type: object
                required:
                  - outline
                properties:
                  outline:
                    anyOf:
                      - type: array
                        items:
                          anyOf:
                            - type: string
                            - type: array
                              items:
                                anyOf:
                                  - type: number
                                  - type: string
                                description: A number, or an expression of the parameters.
                              minItems: 2
                              maxItems: 2
                              description: "[x, y]."
                            - type: object
                              properties:
                                to:
                                  anyOf:
                                    - type: string
                                    - type: array
                                      items:
                                        anyOf:
                                          - type: number
                                          - type: string
                                        description: A number, or an expression of the parameters.
                                      minItems: 2
                                      maxItems: 2
                                      description: "[x, y]."
                                  description: "[x, y], or a name from `points`."
                                centre:
                                  anyOf:
                                    - type: string
                                    - type: array
                                      items:
                                        anyOf:
                                          - type: number
                                          - type: string
                                        description: A number, or an expression of the parameters.
                                      minItems: 2
                                      maxItems: 2
                                      description: "[x, y]."
                                  description: "[x, y], or a name from `points`."
                                turn:
                                  enum:
                                    - anticlockwise
                                    - clockwise
                                  description: "Which way an arc goes round its centre. Default: the shorter way."
                                axes:
                                  type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters.
                                  minItems: 2
                                  maxItems: 2
                                  description: The half axes of an ellipse.
                                angle:
                                  anyOf:
                                    - type: number
                                    - type: string
                                  description: "From the x axis to the ellipse's first axis, in radians. Default:
                                    0."
                                curve:
                                  type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters.
                                  minItems: 2
                                  maxItems: 2
                                  description: "[x, y] as expressions of `s` and the parameters."
                                s:
                                  type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters.
                                  minItems: 2
                                  maxItems: 2
                                  description: "The first and last value of `s`. Default: [0, 1]."
                                boundary:
                                  anyOf:
                                    - type: string
                                      minLength: 1
                                      maxLength: 200
                                    - type: array
                                      items:
                                        type: string
                                        minLength: 1
                                        maxLength: 200
                                      maxItems: 100
                                  description: The name of a boundary, or a list of names.
                              additionalProperties: false
                              description: A straight edge (`to`), an arc (`to` and `centre`) or a parametric
                                `curve`.
                        minItems: 1
                        maxItems: 1000
                        description: A start, then edges, either way round. A straight edge closes the
                          path.
                      - type: object
                        required:
                          - rectangle
                        properties:
                          rectangle:
                            type: array
                            items:
                              anyOf:
                                - type: string
                                - type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters.
                                  minItems: 2
                                  maxItems: 2
                                  description: "[x, y]."
                              description: "[x, y], or a name from `points`."
                            minItems: 2
                            maxItems: 2
                            description: The bottom left and top right corners.
                          boundary:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: array
                                items:
                                  type: string
                                  minLength: 1
                                  maxLength: 200
                                maxItems: 100
                              - type: object
                                properties:
                                  left:
                                    anyOf:
                                      - type: string
                                        minLength: 1
                                        maxLength: 200
                                      - type: array
                                        items:
                                          type: string
                                          minLength: 1
                                          maxLength: 200
                                        maxItems: 100
                                    description: The name of a boundary, or a list of names.
                                  right:
                                    anyOf:
                                      - type: string
                                        minLength: 1
                                        maxLength: 200
                                      - type: array
                                        items:
                                          type: string
                                          minLength: 1
                                          maxLength: 200
                                        maxItems: 100
                                    description: The name of a boundary, or a list of names.
                                  bottom:
                                    anyOf:
                                      - type: string
                                        minLength: 1
                                        maxLength: 200
                                      - type: array
                                        items:
                                          type: string
                                          minLength: 1
                                          maxLength: 200
                                        maxItems: 100
                                    description: The name of a boundary, or a list of names.
                                  top:
                                    anyOf:
                                      - type: string
                                        minLength: 1
                                        maxLength: 200
                                      - type: array
                                        items:
                                          type: string
                                          minLength: 1
                                          maxLength: 200
                                        maxItems: 100
                                    description: The name of a boundary, or a list of names.
                                additionalProperties: false
                        additionalProperties: false
                      - type: object
                        required:
                          - circle
                        properties:
                          circle:
                            type: object
                            required:
                              - centre
                              - radius
                            properties:
                              centre:
                                anyOf:
                                  - type: string
                                  - type: array
                                    items:
                                      anyOf:
                                        - type: number
                                        - type: string
                                      description: A number, or an expression of the parameters.
                                    minItems: 2
                                    maxItems: 2
                                    description: "[x, y]."
                                description: "[x, y], or a name from `points`."
                              radius:
                                anyOf:
                                  - type: number
                                  - type: string
                                description: A number, or an expression of the parameters.
                            additionalProperties: false
                          boundary:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: array
                                items:
                                  type: string
                                  minLength: 1
                                  maxLength: 200
                                maxItems: 100
                            description: The name of a boundary, or a list of names.
                        additionalProperties: false
                      - type: object
                        required:
                          - ellipse
                        properties:
                          ellipse:
                            type: object
                            required:
                              - centre
                              - axes
                            properties:
                              centre:
                                anyOf:
                                  - type: string
                                  - type: array
                                    items:
                                      anyOf:
                                        - type: number
                                        - type: string
                                      description: A number, or an expression of the parameters.
                                    minItems: 2
                                    maxItems: 2
                                    description: "[x, y]."
                                description: "[x, y], or a name from `points`."
                              axes:
                                type: array
                                items:
                                  anyOf:
                                    - type: number
                                    - type: string
                                  description: A number, or an expression of the parameters.
                                minItems: 2
                                maxItems: 2
                                description: The half axes of an ellipse.
                              angle:
                                anyOf:
                                  - type: number
                                  - type: string
                                description: "From the x axis to the ellipse's first axis, in radians. Default:
                                  0."
                            additionalProperties: false
                          boundary:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: array
                                items:
                                  type: string
                                  minLength: 1
                                  maxLength: 200
                                maxItems: 100
                            description: The name of a boundary, or a list of names.
                        additionalProperties: false
                  holes:
                    type: array
                    items:
                      anyOf:
                        - type: array
                          items:
                            anyOf:
                              - type: string
                              - type: array
                                items:
                                  anyOf:
                                    - type: number
                                    - type: string
                                  description: A number, or an expression of the parameters.
                                minItems: 2
                                maxItems: 2
                                description: "[x, y]."
                              - type: object
                                properties:
                                  to:
                                    anyOf:
                                      - type: string
                                      - type: array
                                        items:
                                          anyOf:
                                            - type: number
                                            - type: string
                                          description: A number, or an expression of the parameters.
                                        minItems: 2
                                        maxItems: 2
                                        description: "[x, y]."
                                    description: "[x, y], or a name from `points`."
                                  centre:
                                    anyOf:
                                      - type: string
                                      - type: array
                                        items:
                                          anyOf:
                                            - type: number
                                            - type: string
                                          description: A number, or an expression of the parameters.
                                        minItems: 2
                                        maxItems: 2
                                        description: "[x, y]."
                                    description: "[x, y], or a name from `points`."
                                  turn:
                                    enum:
                                      - anticlockwise
                                      - clockwise
                                    description: "Which way an arc goes round its centre. Default: the shorter way."
                                  axes:
                                    type: array
                                    items:
                                      anyOf:
                                        - type: number
                                        - type: string
                                      description: A number, or an expression of the parameters.
                                    minItems: 2
                                    maxItems: 2
                                    description: The half axes of an ellipse.
                                  angle:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: "From the x axis to the ellipse's first axis, in radians. Default:
                                      0."
                                  curve:
                                    type: array
                                    items:
                                      anyOf:
                                        - type: number
                                        - type: string
                                      description: A number, or an expression of the parameters.
                                    minItems: 2
                                    maxItems: 2
                                    description: "[x, y] as expressions of `s` and the parameters."
                                  s:
                                    type: array
                                    items:
                                      anyOf:
                                        - type: number
                                        - type: string
                                      description: A number, or an expression of the parameters.
                                    minItems: 2
                                    maxItems: 2
                                    description: "The first and last value of `s`. Default: [0, 1]."
                                  boundary:
                                    anyOf:
                                      - type: string
                                        minLength: 1
                                        maxLength: 200
                                      - type: array
                                        items:
                                          type: string
                                          minLength: 1
                                          maxLength: 200
                                        maxItems: 100
                                    description: The name of a boundary, or a list of names.
                                additionalProperties: false
                                description: A straight edge (`to`), an arc (`to` and `centre`) or a parametric
                                  `curve`.
                          minItems: 1
                          maxItems: 1000
                          description: A start, then edges, either way round. A straight edge closes the
                            path.
                        - type: object
                          required:
                            - rectangle
                          properties:
                            rectangle:
                              type: array
                              items:
                                anyOf:
                                  - type: string
                                  - type: array
                                    items:
                                      anyOf:
                                        - type: number
                                        - type: string
                                      description: A number, or an expression of the parameters.
                                    minItems: 2
                                    maxItems: 2
                                    description: "[x, y]."
                                description: "[x, y], or a name from `points`."
                              minItems: 2
                              maxItems: 2
                              description: The bottom left and top right corners.
                            boundary:
                              anyOf:
                                - type: string
                                  minLength: 1
                                  maxLength: 200
                                - type: array
                                  items:
                                    type: string
                                    minLength: 1
                                    maxLength: 200
                                  maxItems: 100
                                - type: object
                                  properties:
                                    left:
                                      anyOf:
                                        - type: string
                                          minLength: 1
                                          maxLength: 200
                                        - type: array
                                          items:
                                            type: string
                                            minLength: 1
                                            maxLength: 200
                                          maxItems: 100
                                      description: The name of a boundary, or a list of names.
                                    right:
                                      anyOf:
                                        - type: string
                                          minLength: 1
                                          maxLength: 200
                                        - type: array
                                          items:
                                            type: string
                                            minLength: 1
                                            maxLength: 200
                                          maxItems: 100
                                      description: The name of a boundary, or a list of names.
                                    bottom:
                                      anyOf:
                                        - type: string
                                          minLength: 1
                                          maxLength: 200
                                        - type: array
                                          items:
                                            type: string
                                            minLength: 1
                                            maxLength: 200
                                          maxItems: 100
                                      description: The name of a boundary, or a list of names.
                                    top:
                                      anyOf:
                                        - type: string
                                          minLength: 1
                                          maxLength: 200
                                        - type: array
                                          items:
                                            type: string
                                            minLength: 1
                                            maxLength: 200
                                          maxItems: 100
                                      description: The name of a boundary, or a list of names.
                                  additionalProperties: false
                          additionalProperties: false
                        - type: object
                          required:
                            - circle
                          properties:
                            circle:
                              type: object
                              required:
                                - centre
                                - radius
                              properties:
                                centre:
                                  anyOf:
                                    - type: string
                                    - type: array
                                      items:
                                        anyOf:
                                          - type: number
                                          - type: string
                                        description: A number, or an expression of the parameters.
                                      minItems: 2
                                      maxItems: 2
                                      description: "[x, y]."
                                  description: "[x, y], or a name from `points`."
                                radius:
                                  anyOf:
                                    - type: number
                                    - type: string
                                  description: A number, or an expression of the parameters.
                              additionalProperties: false
                            boundary:
                              anyOf:
                                - type: string
                                  minLength: 1
                                  maxLength: 200
                                - type: array
                                  items:
                                    type: string
                                    minLength: 1
                                    maxLength: 200
                                  maxItems: 100
                              description: The name of a boundary, or a list of names.
                          additionalProperties: false
                        - type: object
                          required:
                            - ellipse
                          properties:
                            ellipse:
                              type: object
                              required:
                                - centre
                                - axes
                              properties:
                                centre:
                                  anyOf:
                                    - type: string
                                    - type: array
                                      items:
                                        anyOf:
                                          - type: number
                                          - type: string
                                        description: A number, or an expression of the parameters.
                                      minItems: 2
                                      maxItems: 2
                                      description: "[x, y]."
                                  description: "[x, y], or a name from `points`."
                                axes:
                                  type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters.
                                  minItems: 2
                                  maxItems: 2
                                  description: The half axes of an ellipse.
                                angle:
                                  anyOf:
                                    - type: number
                                    - type: string
                                  description: "From the x axis to the ellipse's first axis, in radians. Default:
                                    0."
                              additionalProperties: false
                            boundary:
                              anyOf:
                                - type: string
                                  minLength: 1
                                  maxLength: 200
                                - type: array
                                  items:
                                    type: string
                                    minLength: 1
                                    maxLength: 200
                                  maxItems: 100
                              description: The name of a boundary, or a list of names.
                          additionalProperties: false
                    maxItems: 1000
                additionalProperties: false
            guides:
              type: array
              items:
                anyOf:
                  - type: string
                  - type: array
                    items:
                      anyOf:
                        - type: number
                        - type: string
                      description: A number, or an expression of the parameters.
                    minItems: 2
                    maxItems: 2
                    description: "[x, y]."
                description: "[x, y], or a name from `points`."
              maxItems: 1000
              description: Points inside the regions, to be corners of the pieces that move
                affinely.
            extrude:
              type: array
              items:
                type: object
                required:
                  - thickness
                properties:
                  thickness:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters.
                  regions:
                    anyOf:
                      - type: array
                        items:
                          type: string
                          minLength: 1
                          maxLength: 200
                        minItems: 1
                      - type: object
                        minProperties: 1
                        additionalProperties:
                          type: string
                          minLength: 1
                          maxLength: 200
                    description: "The drawn regions that the layer holds, or for each the name that
                      it has here. Default: all."
                  bottom:
                    anyOf:
                      - type: string
                        minLength: 1
                        maxLength: 200
                      - type: array
                        items:
                          type: string
                          minLength: 1
                          maxLength: 200
                        maxItems: 100
                      - type: object
                        additionalProperties:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 200
                            - type: array
                              items:
                                type: string
                                minLength: 1
                                maxLength: 200
                              maxItems: 100
                          description: The name of a boundary, or a list of names.
                    description: Boundary names for this face of the layer, or for each drawn region
                      of it.
                  top:
                    anyOf:
                      - type: string
                        minLength: 1
                        maxLength: 200
                      - type: array
                        items:
                          type: string
                          minLength: 1
                          maxLength: 200
                        maxItems: 100
                      - type: object
                        additionalProperties:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 200
                            - type: array
                              items:
                                type: string
                                minLength: 1
                                maxLength: 200
                              maxItems: 100
                          description: The name of a boundary, or a list of names.
                    description: Boundary names for this face of the layer, or for each drawn region
                      of it.
                  cells:
                    type: integer
                    minimum: 1
                    description: "The number of cells through the layer. Default: by `mesh.size`."
                additionalProperties: false
              minItems: 1
              maxItems: 100
              description: "Makes a solid of the drawing: its layers, upwards from z = 0."
          additionalProperties: false
          description: A drawing in the x-y plane, which may depend on the parameters.
        mesh:
          type: object
          properties:
            size:
              type: number
              exclusiveMinimum: 0
              description: "The length of cells' edges. Default: from the drawing's area."
            sizes:
              type: object
              description: By the name of a region, a boundary or a point.
              additionalProperties:
                type: number
                exclusiveMinimum: 0
                description: The length of edges there.
            grading:
              type: number
              minimum: 1
              maximum: 10000
              description: "How many times smaller cells are at re-entrant corners, and where
                a boundary changes its name; 1 for no grading. Default: 30, or 3
                if extruded."
            growth:
              type: number
              minimum: 0.05
              maximum: 2
              description: "How much the size grows for each unit of distance from small
                cells. Default: 0.4, or 0.8 if extruded."
            curveAngle:
              type: number
              minimum: 0.01
              maximum: 45
              description: "The most that a curve turns along one cell, in degrees. Default:
                5, and less in thin shapes; 15 if extruded."
            curveTolerance:
              type: number
              exclusiveMinimum: 0
              description: "How far a curve that does not move affinely may stray. Default:
                0.001 of its length."
            tolerance:
              type: number
              exclusiveMinimum: 0
              exclusiveMaximum: 1
              description: Refine before training, until each output's mesh error is within
                this share of its value.
            estimateError:
              type: boolean
              description: "Whether answers have a `meshError`. Default: with `tolerance`, or
                if it costs a drawing little."
            file:
              type: string
              minLength: 1
              maxLength: 1000
              description: A Gmsh, Abaqus or CalculiX mesh, which may be gzipped, in place of
                `geometry`.
            scale:
              type: number
              minimum: 1e-12
              maximum: 1000000000000
              description: "A factor on the coordinates of `file`, such as 0.001 for
                millimetres. The rest of the document sees only the scaled ones.
                Default: 1."
            maps:
              type: object
              maxProperties: 1000
              description: "For regions of `file`: where the file's point x, y, z goes, affine
                in these. Other cells stay."
              additionalProperties:
                type: array
                items:
                  anyOf:
                    - type: number
                    - type: string
                  description: A number, or an expression of the parameters.
                minItems: 2
                maxItems: 3
          additionalProperties: false
          description: How to mesh `geometry`, or else a mesh file.
        physics:
          anyOf:
            - type: object
              required:
                - type
              properties:
                type:
                  type: string
                  enum:
                    - diffusion
                element:
                  enum:
                    - P1
                    - P2
                  description: "Linear or quadratic elements. Default: `P2`."
                axisymmetric:
                  type: boolean
                  description: "The plane shape is a section of a round body: x is the radius, and
                    y the axis."
                diffusion:
                  anyOf:
                    - type: number
                    - type: string
                    - type: array
                      items:
                        type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters and of position. In
                            most of diffusion it may also use `u`.
                        minItems: 2
                        maxItems: 3
                        description: A row.
                      minItems: 2
                      maxItems: 3
                      description: A symmetric tensor.
                  description: "K, a scalar or a tensor. Default: 1."
                conductivity:
                  anyOf:
                    - type: number
                    - type: string
                    - type: array
                      items:
                        type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters and of position. In
                            most of diffusion it may also use `u`.
                        minItems: 2
                        maxItems: 3
                        description: A row.
                      minItems: 2
                      maxItems: 3
                      description: A symmetric tensor.
                  description: Another name for `diffusion`.
                convection:
                  type: array
                  items:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters and of position. In
                      most of diffusion it may also use `u`.
                  minItems: 2
                  maxItems: 3
                  description: The velocity b.
                reaction:
                  anyOf:
                    - type: number
                    - type: string
                  description: c.
                capacity:
                  anyOf:
                    - type: number
                    - type: string
                  description: ρc, the factor of ∂u/∂t. It needs `time` or a frequency.
                source:
                  anyOf:
                    - type: number
                    - type: string
                  description: f.
                regions:
                  type: object
                  maxProperties: 1000
                  description: "By name: what differs in a region."
                  additionalProperties:
                    type: object
                    properties:
                      diffusion:
                        anyOf:
                          - type: number
                          - type: string
                          - type: array
                            items:
                              type: array
                              items:
                                anyOf:
                                  - type: number
                                  - type: string
                                description: A number, or an expression of the parameters and of position. In
                                  most of diffusion it may also use `u`.
                              minItems: 2
                              maxItems: 3
                              description: A row.
                            minItems: 2
                            maxItems: 3
                            description: A symmetric tensor.
                        description: "K, a scalar or a tensor. Default: 1."
                      conductivity:
                        anyOf:
                          - type: number
                          - type: string
                          - type: array
                            items:
                              type: array
                              items:
                                anyOf:
                                  - type: number
                                  - type: string
                                description: A number, or an expression of the parameters and of position. In
                                  most of diffusion it may also use `u`.
                              minItems: 2
                              maxItems: 3
                              description: A row.
                            minItems: 2
                            maxItems: 3
                            description: A symmetric tensor.
                        description: Another name for `diffusion`.
                      convection:
                        type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters and of position. In
                            most of diffusion it may also use `u`.
                        minItems: 2
                        maxItems: 3
                        description: The velocity b.
                      reaction:
                        anyOf:
                          - type: number
                          - type: string
                        description: c.
                      capacity:
                        anyOf:
                          - type: number
                          - type: string
                        description: ρc, the factor of ∂u/∂t. It needs `time` or a frequency.
                      source:
                        anyOf:
                          - type: number
                          - type: string
                        description: f.
                    additionalProperties: false
                boundaries:
                  type: object
                  maxProperties: 1000
                  description: "By name; `otherwise` is the outer boundary that has no other
                    condition. Default: no flux."
                  additionalProperties:
                    type: object
                    properties:
                      value:
                        anyOf:
                          - type: number
                          - type: string
                        description: The value of the solution there.
                      flux:
                        anyOf:
                          - type: number
                          - type: string
                        description: What flows in through each unit of area.
                      transfer:
                        anyOf:
                          - type: number
                          - type: string
                        description: h in K ∇u·n + h (u − ambient) = flux.
                      ambient:
                        anyOf:
                          - type: number
                          - type: string
                        description: "For `transfer`. Default: 0."
                      contact:
                        anyOf:
                          - type: number
                          - type: string
                        description: "Between regions: the flux is this times the jump in u."
                    additionalProperties: false
                control:
                  type: object
                  required:
                    - type
                    - penalty
                    - cost
                  properties:
                    type:
                      enum:
                        - distributed
                        - neumann
                        - dirichlet
                      description: A source or force in regions; a flux or traction on boundaries; or
                        the value or velocity on them.
                    over:
                      anyOf:
                        - type: string
                        - type: integer
                        - type: array
                          items:
                            anyOf:
                              - type: string
                              - type: integer
                          minItems: 1
                          maxItems: 1000
                        - type: object
                          properties:
                            region:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                            boundary:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                          additionalProperties: false
                          description: One of these keys, where a region and a boundary have one name.
                      description: "Where it acts. Default, if distributed: the whole domain."
                    direction:
                      enum:
                        - any
                        - normal
                      description: "Of a flow's control on a boundary. Default: `any`."
                    penalty:
                      anyOf:
                        - type: number
                        - type: string
                      description: Positive. The cost gains half of this times the control's squared
                        norm, which is that of H¹₀ for a Dirichlet control and
                        otherwise that of L².
                    cost:
                      type: string
                      description: The output to make least.
                  additionalProperties: false
                  description: A function that is chosen, for each scenario, to make a cost least.
              additionalProperties: false
              description: −∇·(K ∇u) + b·∇u + c u = f.
            - type: object
              required:
                - type
              properties:
                type:
                  type: string
                  enum:
                    - potential-flow
                element:
                  enum:
                    - P1
                    - P2
                  description: "Linear or quadratic elements. Default: `P2`."
                boundaries:
                  type: object
                  maxProperties: 1000
                  description: "By name; `otherwise` is the outer boundary that has no other
                    condition. Default: no flux."
                  additionalProperties:
                    type: object
                    properties:
                      value:
                        anyOf:
                          - type: number
                          - type: string
                        description: The value of the solution there.
                      flux:
                        anyOf:
                          - type: number
                          - type: string
                        description: The speed of the inflow.
                    additionalProperties: false
                density:
                  anyOf:
                    - type: number
                    - type: string
                  description: "Default: 1."
                freeStream:
                  type: object
                  properties:
                    speed:
                      anyOf:
                        - type: number
                        - type: string
                      description: "Default: 1."
                    pressure:
                      anyOf:
                        - type: number
                        - type: string
                      description: "Default: 0."
                  additionalProperties: false
                  description: The undisturbed flow, for Bernoulli's equation.
              additionalProperties: false
              description: −Δφ = 0, for the velocity −∇φ.
            - type: object
              required:
                - type
              properties:
                type:
                  type: string
                  enum:
                    - stokes
                element:
                  enum:
                    - P2-P1
                    - P1-P1
                  description: "Taylor-Hood, or equal orders with stabilisation. Default:
                    `P2-P1`."
                viscosity:
                  anyOf:
                    - type: number
                    - type: string
                  description: "ν, which is positive. Default: 1."
                force:
                  type: array
                  items:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters and of position. In
                      most of diffusion it may also use `u`.
                  minItems: 2
                  maxItems: 3
                  description: The body force f.
                regions:
                  type: object
                  maxProperties: 1000
                  description: "By name: what differs in a region."
                  additionalProperties:
                    type: object
                    properties:
                      viscosity:
                        anyOf:
                          - type: number
                          - type: string
                        description: "ν, which is positive. Default: 1."
                      force:
                        type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters and of position. In
                            most of diffusion it may also use `u`.
                        minItems: 2
                        maxItems: 3
                        description: The body force f.
                    additionalProperties: false
                boundaries:
                  type: object
                  maxProperties: 1000
                  description: By name; `otherwise` is the outer boundary that has no other
                    condition. All of it needs one.
                  additionalProperties:
                    anyOf:
                      - enum:
                          - no-slip
                          - symmetry
                          - no-stress
                      - type: object
                        properties:
                          velocity:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: The velocity there.
                          inflow:
                            anyOf:
                              - type: number
                              - type: string
                            description: The speed of a flow along the inward normal.
                          traction:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: ν ∂u/∂n − p n.
                          pressure:
                            anyOf:
                              - type: number
                              - type: string
                            description: A traction of this size along the inward normal.
                        additionalProperties: false
                        description: One of these keys.
                control:
                  type: object
                  required:
                    - type
                    - penalty
                    - cost
                  properties:
                    type:
                      enum:
                        - distributed
                        - neumann
                        - dirichlet
                      description: A source or force in regions; a flux or traction on boundaries; or
                        the value or velocity on them.
                    over:
                      anyOf:
                        - type: string
                        - type: integer
                        - type: array
                          items:
                            anyOf:
                              - type: string
                              - type: integer
                          minItems: 1
                          maxItems: 1000
                        - type: object
                          properties:
                            region:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                            boundary:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                          additionalProperties: false
                          description: One of these keys, where a region and a boundary have one name.
                      description: "Where it acts. Default, if distributed: the whole domain."
                    direction:
                      enum:
                        - any
                        - normal
                      description: "Of a flow's control on a boundary. Default: `any`."
                    penalty:
                      anyOf:
                        - type: number
                        - type: string
                      description: Positive. The cost gains half of this times the control's squared
                        norm, which is that of H¹₀ for a Dirichlet control and
                        otherwise that of L².
                    cost:
                      type: string
                      description: The output to make least.
                  additionalProperties: false
                  description: A function that is chosen, for each scenario, to make a cost least.
              additionalProperties: false
              description: −∇·(ν ∇u) + ∇p = f and ∇·u = 0.
            - type: object
              required:
                - type
              properties:
                type:
                  type: string
                  enum:
                    - navier-stokes
                density:
                  anyOf:
                    - type: number
                    - type: string
                  description: "ρ. Default: 1."
                viscosity:
                  anyOf:
                    - type: number
                    - type: string
                  description: "ν, which is positive. Default: 1."
                force:
                  type: array
                  items:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters and of position. In
                      most of diffusion it may also use `u`.
                  minItems: 2
                  maxItems: 3
                  description: The body force f.
                regions:
                  type: object
                  maxProperties: 1000
                  description: "By name: what differs in a region."
                  additionalProperties:
                    type: object
                    properties:
                      viscosity:
                        anyOf:
                          - type: number
                          - type: string
                        description: "ν, which is positive. Default: 1."
                      force:
                        type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters and of position. In
                            most of diffusion it may also use `u`.
                        minItems: 2
                        maxItems: 3
                        description: The body force f.
                    additionalProperties: false
                boundaries:
                  type: object
                  maxProperties: 1000
                  description: By name; `otherwise` is the outer boundary that has no other
                    condition. All of it needs one.
                  additionalProperties:
                    anyOf:
                      - enum:
                          - no-slip
                          - symmetry
                          - no-stress
                      - type: object
                        properties:
                          velocity:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: The velocity there.
                          inflow:
                            anyOf:
                              - type: number
                              - type: string
                            description: The speed of a flow along the inward normal.
                          traction:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: ν ∂u/∂n − p n.
                          pressure:
                            anyOf:
                              - type: number
                              - type: string
                            description: A traction of this size along the inward normal.
                        additionalProperties: false
                        description: One of these keys.
              additionalProperties: false
              description: ρ (u·∇)u − ∇·(ν ∇u) + ∇p = f and ∇·u = 0.
            - type: object
              required:
                - type
              properties:
                type:
                  type: string
                  enum:
                    - elasticity
                plane:
                  enum:
                    - stress
                    - strain
                  description: "For a 2D shape: a thin plate, or a section of a long body."
                axisymmetric:
                  type: boolean
                  description: "The plane shape is a section of a round body: x is the radius, and
                    y the axis."
                element:
                  enum:
                    - P1
                    - P2
                  description: "Linear or quadratic elements. Default: `P2`."
                modulus:
                  anyOf:
                    - type: number
                    - type: string
                  description: Young's modulus, which may depend on the parameters.
                poisson:
                  anyOf:
                    - type: number
                    - type: string
                  description: Poisson's ratio, over -1 and under 0.5.
                density:
                  anyOf:
                    - type: number
                    - type: string
                  description: The mass of a unit of volume.
                thickness:
                  anyOf:
                    - type: number
                    - type: string
                  description: "Of a plane body. Default: 1."
                expansion:
                  anyOf:
                    - type: number
                    - type: string
                  description: The linear strain for each degree.
                stressFree:
                  anyOf:
                    - type: number
                    - type: string
                  description: The temperature at which it has not expanded.
                gravity:
                  type: array
                  items:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters and of position. In
                      most of diffusion it may also use `u`.
                  minItems: 2
                  maxItems: 3
                  description: An acceleration, which acts on the density.
                temperature:
                  anyOf:
                    - type: number
                    - type: string
                  description: A given temperature, which may depend on position.
                heat:
                  type: object
                  properties:
                    diffusion:
                      anyOf:
                        - type: number
                        - type: string
                        - type: array
                          items:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: A row.
                          minItems: 2
                          maxItems: 3
                          description: A symmetric tensor.
                      description: "K, a scalar or a tensor. Default: 1."
                    conductivity:
                      anyOf:
                        - type: number
                        - type: string
                        - type: array
                          items:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: A row.
                          minItems: 2
                          maxItems: 3
                          description: A symmetric tensor.
                      description: Another name for `diffusion`.
                    convection:
                      type: array
                      items:
                        anyOf:
                          - type: number
                          - type: string
                        description: A number, or an expression of the parameters and of position. In
                          most of diffusion it may also use `u`.
                      minItems: 2
                      maxItems: 3
                      description: The velocity b.
                    reaction:
                      anyOf:
                        - type: number
                        - type: string
                      description: c.
                    capacity:
                      anyOf:
                        - type: number
                        - type: string
                      description: ρc, the factor of ∂u/∂t. It needs `time` or a frequency.
                    source:
                      anyOf:
                        - type: number
                        - type: string
                      description: f.
                    regions:
                      type: object
                      maxProperties: 1000
                      description: "By name: what differs in a region."
                      additionalProperties:
                        type: object
                        properties:
                          diffusion:
                            anyOf:
                              - type: number
                              - type: string
                              - type: array
                                items:
                                  type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters and of position. In
                                      most of diffusion it may also use `u`.
                                  minItems: 2
                                  maxItems: 3
                                  description: A row.
                                minItems: 2
                                maxItems: 3
                                description: A symmetric tensor.
                            description: "K, a scalar or a tensor. Default: 1."
                          conductivity:
                            anyOf:
                              - type: number
                              - type: string
                              - type: array
                                items:
                                  type: array
                                  items:
                                    anyOf:
                                      - type: number
                                      - type: string
                                    description: A number, or an expression of the parameters and of position. In
                                      most of diffusion it may also use `u`.
                                  minItems: 2
                                  maxItems: 3
                                  description: A row.
                                minItems: 2
                                maxItems: 3
                                description: A symmetric tensor.
                            description: Another name for `diffusion`.
                          convection:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: The velocity b.
                          reaction:
                            anyOf:
                              - type: number
                              - type: string
                            description: c.
                          capacity:
                            anyOf:
                              - type: number
                              - type: string
                            description: ρc, the factor of ∂u/∂t. It needs `time` or a frequency.
                          source:
                            anyOf:
                              - type: number
                              - type: string
                            description: f.
                        additionalProperties: false
                    boundaries:
                      type: object
                      maxProperties: 1000
                      description: "By name; `otherwise` is the outer boundary that has no other
                        condition. Default: no flux."
                      additionalProperties:
                        type: object
                        properties:
                          value:
                            anyOf:
                              - type: number
                              - type: string
                            description: The value of the solution there.
                          flux:
                            anyOf:
                              - type: number
                              - type: string
                            description: What flows in through each unit of area.
                          transfer:
                            anyOf:
                              - type: number
                              - type: string
                            description: h in K ∇u·n + h (u − ambient) = flux.
                          ambient:
                            anyOf:
                              - type: number
                              - type: string
                            description: "For `transfer`. Default: 0."
                          contact:
                            anyOf:
                              - type: number
                              - type: string
                            description: "Between regions: the flux is this times the jump in u."
                        additionalProperties: false
                  additionalProperties: false
                  description: A steady heat problem, with the keys of diffusion. Its solution is
                    `T`.
                regions:
                  type: object
                  maxProperties: 1000
                  description: "By name: what differs in a region."
                  additionalProperties:
                    type: object
                    properties:
                      modulus:
                        anyOf:
                          - type: number
                          - type: string
                        description: Young's modulus, which may depend on the parameters.
                      poisson:
                        anyOf:
                          - type: number
                          - type: string
                        description: Poisson's ratio, over -1 and under 0.5.
                      density:
                        anyOf:
                          - type: number
                          - type: string
                        description: The mass of a unit of volume.
                      thickness:
                        anyOf:
                          - type: number
                          - type: string
                        description: "Of a plane body. Default: 1."
                      expansion:
                        anyOf:
                          - type: number
                          - type: string
                        description: The linear strain for each degree.
                      stressFree:
                        anyOf:
                          - type: number
                          - type: string
                        description: The temperature at which it has not expanded.
                    additionalProperties: false
                boundaries:
                  type: object
                  maxProperties: 1000
                  description: "By name; `otherwise` is the outer boundary that has no other
                    condition. Default: free."
                  additionalProperties:
                    anyOf:
                      - enum:
                          - clamped
                          - symmetry
                          - free
                      - type: object
                        properties:
                          displacement:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: A value for each axis, or `free`.
                          spring:
                            anyOf:
                              - type: number
                              - type: string
                              - type: array
                                items:
                                  anyOf:
                                    - type: number
                                    - type: string
                                  description: A number, or an expression of the parameters.
                                minItems: 2
                                maxItems: 3
                                description: One for each axis.
                            description: The traction with which the ground resists each unit of
                              displacement.
                          traction:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters and of position. In
                                most of diffusion it may also use `u`.
                            minItems: 2
                            maxItems: 3
                            description: A force on each unit of area.
                          pressure:
                            anyOf:
                              - type: number
                              - type: string
                            description: A traction of this size along the inward normal.
                          force:
                            type: array
                            items:
                              anyOf:
                                - type: number
                                - type: string
                              description: A number, or an expression of the parameters.
                            minItems: 2
                            maxItems: 3
                            description: A total force, spread evenly over the area.
                        additionalProperties: false
              additionalProperties: false
              description: Small displacements of an isotropic elastic body.
          description: The equation to solve on `geometry` or `mesh`.
        time:
          type: object
          required:
            - step
          properties:
            step:
              type: number
              exclusiveMinimum: 0
              description: The shortest time step to train for.
            initial:
              anyOf:
                - type: number
                - type: string
                - type: array
                  items:
                    type: object
                    required:
                      - coefficient
                      - vector
                    properties:
                      coefficient:
                        anyOf:
                          - type: number
                          - type: string
                        description: A number, or an expression of the parameters.
                      vector:
                        type: string
                        minLength: 1
                        maxLength: 1000
                        description: A Matrix Market file or a plain list of numbers, which may be
                          gzipped.
                      column:
                        type: integer
                        minimum: 1
                        description: Which column of the file, counting from 1. Needed if it has
                          several.
                      direction:
                        type: integer
                        minimum: 0
                        maximum: 9
                        description: "If `vector` is CalculiX's `.dof` file: it is 1 at the unknowns of
                          this direction, and else 0."
                      nodes:
                        type: array
                        items:
                          type: integer
                          minimum: 1
                          maximum: 2147483648
                        minItems: 1
                        description: "With `direction`: the numbers of the nodes. Default: all."
                    additionalProperties: false
                  minItems: 1
                  maxItems: 1000
                  description: "With `system`: Σ coefficient · vector."
              description: "The state at time 0: a number or an expression. Default: 0."
          additionalProperties: false
          description: Makes a model that can be simulated in time.
        outputs:
          type: object
          maxProperties: 1000
          description: By name, in the order in which they are reported.
          additionalProperties:
            anyOf:
              - type: object
                properties:
                  quadratic:
                    type: array
                    items:
                      type: object
                      required:
                        - coefficient
                        - matrix
                      properties:
                        coefficient:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters.
                        matrix:
                          type: string
                          minLength: 1
                          maxLength: 1000
                          description: A Matrix Market, FreeFEM or CalculiX file, which may be gzipped.
                      additionalProperties: false
                    minItems: 0
                    maxItems: 1000
                    description: S = Σ coefficient · matrix.
                  linear:
                    type: array
                    items:
                      type: object
                      required:
                        - coefficient
                        - vector
                      properties:
                        coefficient:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters.
                        vector:
                          type: string
                          minLength: 1
                          maxLength: 1000
                          description: A Matrix Market file or a plain list of numbers, which may be
                            gzipped.
                        column:
                          type: integer
                          minimum: 1
                          description: Which column of the file, counting from 1. Needed if it has
                            several.
                        direction:
                          type: integer
                          minimum: 0
                          maximum: 9
                          description: "If `vector` is CalculiX's `.dof` file: it is 1 at the unknowns of
                            this direction, and else 0."
                        nodes:
                          type: array
                          items:
                            type: integer
                            minimum: 1
                            maximum: 2147483648
                          minItems: 1
                          description: "With `direction`: the numbers of the nodes. Default: all."
                      additionalProperties: false
                    minItems: 0
                    maxItems: 1000
                    description: l = Σ coefficient · vector.
                  constant:
                    anyOf:
                      - type: number
                      - type: string
                    description: A number, or an expression of the parameters.
                  expression:
                    anyOf:
                      - type: number
                      - type: string
                    description: Of the parameters and earlier outputs. It stands alone.
                  frequency:
                    type: integer
                    minimum: 1
                    maximum: 40
                    description: The natural frequency √λ / 2π of this mode, counting from 1 for the
                      lowest.
                  max:
                    anyOf:
                      - type: number
                      - type: string
                      - type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters.
                        minItems: 1
                        maxItems: 9
                    description: The largest value at any node of an expression that is linear in
                      the solution, or of the length of a list of them. It
                      stands alone.
                  min:
                    anyOf:
                      - type: number
                      - type: string
                      - type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters.
                        minItems: 1
                        maxItems: 9
                    description: The least value at any node of an expression that is linear in the
                      solution, or of the length of a list of them. It stands
                      alone.
                  unknowns:
                    anyOf:
                      - type: object
                        required:
                          - first
                          - last
                        properties:
                          first:
                            type: integer
                            minimum: 1
                            description: Counting from 1.
                          last:
                            type: integer
                            minimum: 1
                            description: Included.
                        additionalProperties: false
                      - type: object
                        required:
                          - mask
                        properties:
                          mask:
                            type: string
                            minLength: 1
                            maxLength: 1000
                            description: A vector that is not zero at just the unknowns of this block.
                          column:
                            type: integer
                            minimum: 1
                            description: Which column of the file, counting from 1. Needed if it has
                              several.
                        additionalProperties: false
                    description: "With `system`, for `max` or `min`. Default: all."
                  integral:
                    anyOf:
                      - type: number
                      - type: string
                    description: The integral of an expression. In a linear model it is at most
                      quadratic in the solution.
                  mean:
                    anyOf:
                      - type: number
                      - type: string
                    description: The mean of an expression. In a linear model it is at most
                      quadratic in the solution.
                  value:
                    anyOf:
                      - type: number
                      - type: string
                    description: The value at a point of an expression. In a linear model it is at
                      most quadratic in the solution.
                  misfit:
                    enum:
                      - L2
                      - H1
                      - gradient
                    description: Half the square of this norm of the distance from `target`.
                  over:
                    anyOf:
                      - type: string
                      - type: integer
                      - type: array
                        items:
                          anyOf:
                            - type: string
                            - type: integer
                        minItems: 1
                        maxItems: 1000
                      - type: object
                        properties:
                          region:
                            anyOf:
                              - type: string
                              - type: integer
                              - type: array
                                items:
                                  anyOf:
                                    - type: string
                                    - type: integer
                                minItems: 1
                                maxItems: 1000
                          boundary:
                            anyOf:
                              - type: string
                              - type: integer
                              - type: array
                                items:
                                  anyOf:
                                    - type: string
                                    - type: integer
                                minItems: 1
                                maxItems: 1000
                        additionalProperties: false
                        description: One of these keys, where a region and a boundary have one name.
                    description: "Regions, or else boundaries. Default: the whole domain."
                  at:
                    type: array
                    items:
                      anyOf:
                        - type: number
                        - type: string
                      description: A coordinate.
                    minItems: 2
                    maxItems: 3
                    description: "For `value`: a point that moves as the mesh does."
                  atReference:
                    type: array
                    items:
                      anyOf:
                        - type: number
                        - type: string
                      description: A constant.
                    minItems: 2
                    maxItems: 3
                    description: "For `value`: a point in the mesh's own coordinates."
                  target:
                    anyOf:
                      - type: number
                      - type: string
                      - type: array
                        items:
                          anyOf:
                            - type: number
                            - type: string
                          description: A number, or an expression of the parameters and of position. In
                            most of diffusion it may also use `u`.
                        minItems: 2
                        maxItems: 3
                        description: A velocity.
                      - type: object
                        additionalProperties:
                          anyOf:
                            - type: number
                            - type: string
                          description: A constant.
                    description: A function of position, or the parameter point whose solution is
                      meant.
                  quantity:
                    enum:
                      - heat-flow
                      - mean-velocity
                      - flow-rate
                      - pressure-drop
                      - vorticity
                      - enstrophy
                      - wall-shear-stress
                      - dissipation
                      - power
                      - force
                      - compliance
                      - reaction
                      - mass
                    description: A quantity of the physics.
                  along:
                    type: array
                    items:
                      anyOf:
                        - type: number
                        - type: string
                      description: A number, or an expression of the parameters and of position. In
                        most of diffusion it may also use `u`.
                    minItems: 2
                    maxItems: 3
                    description: "For a `quantity` that is a vector: its product with this."
                  from:
                    anyOf:
                      - type: string
                      - type: integer
                      - type: array
                        items:
                          anyOf:
                            - type: string
                            - type: integer
                        minItems: 1
                        maxItems: 1000
                      - type: object
                        properties:
                          region:
                            anyOf:
                              - type: string
                              - type: integer
                              - type: array
                                items:
                                  anyOf:
                                    - type: string
                                    - type: integer
                                minItems: 1
                                maxItems: 1000
                          boundary:
                            anyOf:
                              - type: string
                              - type: integer
                              - type: array
                                items:
                                  anyOf:
                                    - type: string
                                    - type: integer
                                minItems: 1
                                maxItems: 1000
                        additionalProperties: false
                        description: One of these keys, where a region and a boundary have one name.
                    description: "For `pressure-drop`: the mean pressure here, less that at `to`.
                      For `heat-flow`: the regions that it leaves, for those of
                      `to`."
                  to:
                    anyOf:
                      - type: string
                      - type: integer
                      - type: array
                        items:
                          anyOf:
                            - type: string
                            - type: integer
                        minItems: 1
                        maxItems: 1000
                      - type: object
                        properties:
                          region:
                            anyOf:
                              - type: string
                              - type: integer
                              - type: array
                                items:
                                  anyOf:
                                    - type: string
                                    - type: integer
                                minItems: 1
                                maxItems: 1000
                          boundary:
                            anyOf:
                              - type: string
                              - type: integer
                              - type: array
                                items:
                                  anyOf:
                                    - type: string
                                    - type: integer
                                minItems: 1
                                maxItems: 1000
                        additionalProperties: false
                        description: One of these keys, where a region and a boundary have one name.
                    description: See `from`.
                  factor:
                    anyOf:
                      - type: number
                      - type: string
                    description: "Multiplies the integrand of a `quantity`. Default: 1."
                  unit:
                    type: string
                    maxLength: 32
                    description: Shown beside its numbers. Ritz converts no units.
                  description:
                    type: string
                    maxLength: 1000
                additionalProperties: false
                description: "With `system`: s = uᵀ S u + lᵀ u + constant. With `physics`: an
                  `integral`, `mean`, `value`, `misfit` or `quantity`, plus
                  `constant`. With either: `max`, `min`, `frequency` or
                  `expression`."
              - type: array
                items:
                  type: object
                  properties:
                    quadratic:
                      type: array
                      items:
                        type: object
                        required:
                          - coefficient
                          - matrix
                        properties:
                          coefficient:
                            anyOf:
                              - type: number
                              - type: string
                            description: A number, or an expression of the parameters.
                          matrix:
                            type: string
                            minLength: 1
                            maxLength: 1000
                            description: A Matrix Market, FreeFEM or CalculiX file, which may be gzipped.
                        additionalProperties: false
                      minItems: 0
                      maxItems: 1000
                      description: S = Σ coefficient · matrix.
                    linear:
                      type: array
                      items:
                        type: object
                        required:
                          - coefficient
                          - vector
                        properties:
                          coefficient:
                            anyOf:
                              - type: number
                              - type: string
                            description: A number, or an expression of the parameters.
                          vector:
                            type: string
                            minLength: 1
                            maxLength: 1000
                            description: A Matrix Market file or a plain list of numbers, which may be
                              gzipped.
                          column:
                            type: integer
                            minimum: 1
                            description: Which column of the file, counting from 1. Needed if it has
                              several.
                          direction:
                            type: integer
                            minimum: 0
                            maximum: 9
                            description: "If `vector` is CalculiX's `.dof` file: it is 1 at the unknowns of
                              this direction, and else 0."
                          nodes:
                            type: array
                            items:
                              type: integer
                              minimum: 1
                              maximum: 2147483648
                            minItems: 1
                            description: "With `direction`: the numbers of the nodes. Default: all."
                        additionalProperties: false
                      minItems: 0
                      maxItems: 1000
                      description: l = Σ coefficient · vector.
                    constant:
                      anyOf:
                        - type: number
                        - type: string
                      description: A number, or an expression of the parameters.
                    expression:
                      anyOf:
                        - type: number
                        - type: string
                      description: Of the parameters and earlier outputs. It stands alone.
                    frequency:
                      type: integer
                      minimum: 1
                      maximum: 40
                      description: The natural frequency √λ / 2π of this mode, counting from 1 for the
                        lowest.
                    max:
                      anyOf:
                        - type: number
                        - type: string
                        - type: array
                          items:
                            anyOf:
                              - type: number
                              - type: string
                            description: A number, or an expression of the parameters.
                          minItems: 1
                          maxItems: 9
                      description: The largest value at any node of an expression that is linear in
                        the solution, or of the length of a list of them. It
                        stands alone.
                    min:
                      anyOf:
                        - type: number
                        - type: string
                        - type: array
                          items:
                            anyOf:
                              - type: number
                              - type: string
                            description: A number, or an expression of the parameters.
                          minItems: 1
                          maxItems: 9
                      description: The least value at any node of an expression that is linear in the
                        solution, or of the length of a list of them. It stands
                        alone.
                    unknowns:
                      anyOf:
                        - type: object
                          required:
                            - first
                            - last
                          properties:
                            first:
                              type: integer
                              minimum: 1
                              description: Counting from 1.
                            last:
                              type: integer
                              minimum: 1
                              description: Included.
                          additionalProperties: false
                        - type: object
                          required:
                            - mask
                          properties:
                            mask:
                              type: string
                              minLength: 1
                              maxLength: 1000
                              description: A vector that is not zero at just the unknowns of this block.
                            column:
                              type: integer
                              minimum: 1
                              description: Which column of the file, counting from 1. Needed if it has
                                several.
                          additionalProperties: false
                      description: "With `system`, for `max` or `min`. Default: all."
                    integral:
                      anyOf:
                        - type: number
                        - type: string
                      description: The integral of an expression. In a linear model it is at most
                        quadratic in the solution.
                    mean:
                      anyOf:
                        - type: number
                        - type: string
                      description: The mean of an expression. In a linear model it is at most
                        quadratic in the solution.
                    value:
                      anyOf:
                        - type: number
                        - type: string
                      description: The value at a point of an expression. In a linear model it is at
                        most quadratic in the solution.
                    misfit:
                      enum:
                        - L2
                        - H1
                        - gradient
                      description: Half the square of this norm of the distance from `target`.
                    over:
                      anyOf:
                        - type: string
                        - type: integer
                        - type: array
                          items:
                            anyOf:
                              - type: string
                              - type: integer
                          minItems: 1
                          maxItems: 1000
                        - type: object
                          properties:
                            region:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                            boundary:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                          additionalProperties: false
                          description: One of these keys, where a region and a boundary have one name.
                      description: "Regions, or else boundaries. Default: the whole domain."
                    at:
                      type: array
                      items:
                        anyOf:
                          - type: number
                          - type: string
                        description: A coordinate.
                      minItems: 2
                      maxItems: 3
                      description: "For `value`: a point that moves as the mesh does."
                    atReference:
                      type: array
                      items:
                        anyOf:
                          - type: number
                          - type: string
                        description: A constant.
                      minItems: 2
                      maxItems: 3
                      description: "For `value`: a point in the mesh's own coordinates."
                    target:
                      anyOf:
                        - type: number
                        - type: string
                        - type: array
                          items:
                            anyOf:
                              - type: number
                              - type: string
                            description: A number, or an expression of the parameters and of position. In
                              most of diffusion it may also use `u`.
                          minItems: 2
                          maxItems: 3
                          description: A velocity.
                        - type: object
                          additionalProperties:
                            anyOf:
                              - type: number
                              - type: string
                            description: A constant.
                      description: A function of position, or the parameter point whose solution is
                        meant.
                    quantity:
                      enum:
                        - heat-flow
                        - mean-velocity
                        - flow-rate
                        - pressure-drop
                        - vorticity
                        - enstrophy
                        - wall-shear-stress
                        - dissipation
                        - power
                        - force
                        - compliance
                        - reaction
                        - mass
                      description: A quantity of the physics.
                    along:
                      type: array
                      items:
                        anyOf:
                          - type: number
                          - type: string
                        description: A number, or an expression of the parameters and of position. In
                          most of diffusion it may also use `u`.
                      minItems: 2
                      maxItems: 3
                      description: "For a `quantity` that is a vector: its product with this."
                    from:
                      anyOf:
                        - type: string
                        - type: integer
                        - type: array
                          items:
                            anyOf:
                              - type: string
                              - type: integer
                          minItems: 1
                          maxItems: 1000
                        - type: object
                          properties:
                            region:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                            boundary:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                          additionalProperties: false
                          description: One of these keys, where a region and a boundary have one name.
                      description: "For `pressure-drop`: the mean pressure here, less that at `to`.
                        For `heat-flow`: the regions that it leaves, for those
                        of `to`."
                    to:
                      anyOf:
                        - type: string
                        - type: integer
                        - type: array
                          items:
                            anyOf:
                              - type: string
                              - type: integer
                          minItems: 1
                          maxItems: 1000
                        - type: object
                          properties:
                            region:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                            boundary:
                              anyOf:
                                - type: string
                                - type: integer
                                - type: array
                                  items:
                                    anyOf:
                                      - type: string
                                      - type: integer
                                  minItems: 1
                                  maxItems: 1000
                          additionalProperties: false
                          description: One of these keys, where a region and a boundary have one name.
                      description: See `from`.
                    factor:
                      anyOf:
                        - type: number
                        - type: string
                      description: "Multiplies the integrand of a `quantity`. Default: 1."
                    unit:
                      type: string
                      maxLength: 32
                      description: Shown beside its numbers. Ritz converts no units.
                    description:
                      type: string
                      maxLength: 1000
                  additionalProperties: false
                  description: "With `system`: s = uᵀ S u + lᵀ u + constant. With `physics`: an
                    `integral`, `mean`, `value`, `misfit` or `quantity`, plus
                    `constant`. With either: `max`, `min`, `frequency` or
                    `expression`."
                minItems: 1
                maxItems: 1000
                description: The sum of these parts.
        training:
          $ref: "#/components/schemas/TrainingOptions"
      additionalProperties: false
    Progress:
      type: object
      required:
        - phase
        - fraction
      properties:
        phase:
          type: string
          description: "`queued`, `reading`, `refining`, `stability`, `greedy`,
            `validating`, `cells`, `mesh-error`, `storing`, `verifying`,
            `studying` or `done`."
        fraction:
          type: number
          description: A rough share of the work done, from 0 to 1.
        size:
          type: integer
        bound:
          type: number
          description: The largest relative bound found over the training samples.
        cells:
          type: object
          required:
            - done
            - of
          properties:
            done:
              type: integer
            of:
              type: integer
          description: Once the box has been cut. `of` grows with each further cut.
        warnings:
          type: array
          items:
            type: string
          description: What a training knows before its first snapshot, as `ritz check`
            gives it.
    Query:
      type: object
      required:
        - parameters
      properties:
        parameters:
          $ref: "#/components/schemas/Point"
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        tolerance:
          type: number
          exclusiveMinimum: 0
          description: Use the smallest basis whose relative state bound meets this.
      additionalProperties: false
    QueryOptions:
      type: object
      properties:
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        tolerance:
          type: number
          exclusiveMinimum: 0
          description: Use the smallest basis whose relative state bound meets this.
      additionalProperties: false
    SimulateAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - times
        - outputs
        - state
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        times:
          type: array
          items:
            type: number
          description: The end of each step.
        outputs:
          type: object
          additionalProperties:
            type: object
            required:
              - values
              - bounds
              - stepError
            properties:
              values:
                type: array
                items:
                  anyOf:
                    - type: number
                    - type: "null"
                description: At each of the times. Null only where an expression has no bounded
                  value.
              bounds:
                type: array
                items:
                  anyOf:
                    - type: number
                    - type: "null"
                description: Of each value's distance from the full model's, with the same
                  steps.
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
              places:
                type: array
                items:
                  type: object
                  required:
                    - time
                  properties:
                    time:
                      type: number
                    at:
                      type: array
                      items:
                        type: number
                      description: "Of a maximum or minimum: its place on the shape."
                    unknown:
                      type: integer
                      description: The same in a model from matrices, counted from 1.
                description: "Of a maximum or minimum: its place at the first step, and whenever
                  that changes."
              stepError:
                type: number
                description: An estimate, not a bound, of the most that the length of the steps
                  changes a value.
              meshError:
                type: number
                description: A rough estimate of the most that the mesh changes a value.
              singular:
                type: boolean
                description: True if the output keeps changing as the mesh is refined, so that
                  no digit holds.
        state:
          type: string
          description: Where the run ended, for the next request.
        frames:
          type: array
          items:
            type: object
            required:
              - time
              - state
            properties:
              time:
                type: number
              state:
                type: string
    SimulateRequest:
      type: object
      required:
        - parameters
        - step
      properties:
        parameters:
          type: object
          description: For each parameter a number, or a list with a value for each step.
          additionalProperties:
            anyOf:
              - type: number
              - type: array
                items:
                  type: number
                minItems: 1
                maxItems: 100000
        step:
          anyOf:
            - type: number
              exclusiveMinimum: 0
            - type: array
              items:
                type: number
                exclusiveMinimum: 0
              minItems: 1
              maxItems: 100000
          description: The length of every step, or of each.
        steps:
          type: integer
          minimum: 1
          maximum: 100000
          description: "Default: the length of the lists."
        start:
          type: number
          description: "The time before the first step. Default: that of `state`, or 0."
        state:
          type: string
          description: Go on from this `state` of an earlier answer.
        from:
          type: object
          description: Start at the steady state of these values. The others are as in the
            first step.
          additionalProperties:
            type: number
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        frames:
          type: integer
          minimum: 1
          maximum: 1000
          description: Also give the states at up to this many steps, evenly spread, for
            `field`.
      additionalProperties: false
    StateSpace:
      type: object
      required:
        - model
        - size
        - A
        - B
        - C
        - D
        - inputs
        - outputs
        - steady
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        A:
          type: array
          items:
            type: array
            items:
              type: number
        B:
          type: array
          items:
            type: array
            items:
              type: number
        C:
          type: array
          items:
            type: array
            items:
              type: number
        D:
          type: array
          items:
            type: array
            items:
              type: number
        inputs:
          type: array
          items:
            type: string
        outputs:
          type: array
          items:
            type: string
        steady:
          type: array
          items:
            type: number
          description: The outputs' values in the steady state.
        unanswered:
          type: object
          description: The outputs that are left out since they have no bounded value
            here, such as an expression that divides by zero, each with the
            reason.
          additionalProperties:
            type: string
      description: x' = A x + B u and y = C x + D u, for departures from the point's
        steady state.
    StateSpaceRequest:
      type: object
      required:
        - parameters
      properties:
        parameters:
          $ref: "#/components/schemas/Point"
        inputs:
          type: array
          items:
            type: string
          description: "Default: every parameter that may be a signal."
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
      additionalProperties: false
    SolveAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - outputs
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        toleranceMet:
          type: boolean
          description: Whether any basis size met the `tolerance` asked for.
        outputs:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/OutputValue"
        unanswered:
          type: object
          description: The outputs that are left out since they have no bounded value
            here, such as an expression that divides by zero, each with the
            reason.
          additionalProperties:
            type: string
        error:
          type: string
          description: "In a sweep with `markErrors`: why this point has no outputs."
    StudyAnswer:
      anyOf:
        - $ref: "#/components/schemas/OptimizeAnswer"
        - $ref: "#/components/schemas/ParetoAnswer"
        - $ref: "#/components/schemas/UncertaintyAnswer"
        - $ref: "#/components/schemas/CalibrateAnswer"
    StudyRequest:
      type: object
      properties:
        optimize:
          $ref: "#/components/schemas/OptimizeRequest"
        pareto:
          $ref: "#/components/schemas/ParetoRequest"
        uncertainty:
          $ref: "#/components/schemas/UncertaintyRequest"
        calibrate:
          $ref: "#/components/schemas/CalibrateRequest"
        enrich:
          type: boolean
          description: "With `optimize`: make the model exact along the way until the
            optimum is certified, and publish it as a new version."
      additionalProperties: false
      description: One query's request, under the query's name.
    Statistic:
      type: object
      required:
        - value
        - standardError
        - bound
      properties:
        value:
          type: number
        standardError:
          type: number
          description: An estimate of the error that sampling makes.
        bound:
          type: number
          description: On the same samples, the full model would give a number no further
            than this.
    Submission:
      type: object
      properties:
        problem:
          anyOf:
            - $ref: "#/components/schemas/ProblemDocument"
            - type: string
          description: "The problem document: an object, or YAML text."
        files:
          type: object
          description: The text of each file that `problem` names.
          additionalProperties:
            type: string
        example:
          type: string
          description: "In place of `problem`: the name of a built-in one."
        training:
          $ref: "#/components/schemas/TrainingOptions"
      additionalProperties: false
    SweepAnswer:
      type: object
      required:
        - model
        - results
      properties:
        model:
          type: string
        results:
          type: array
          items:
            $ref: "#/components/schemas/SolveAnswer"
    SweepQuery:
      type: object
      required:
        - points
      properties:
        points:
          type: array
          items:
            $ref: "#/components/schemas/Point"
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        tolerance:
          type: number
          exclusiveMinimum: 0
          description: Use the smallest basis whose relative state bound meets this.
        markErrors:
          type: boolean
          description: Give a bad point an `error` and no outputs, and answer the others.
      additionalProperties: false
    TrainingOptions:
      type: object
      properties:
        tolerance:
          type: number
          exclusiveMinimum: 0
          description: "The largest relative bound of the state, of each adjoint and of
            each frequency, over the training samples. Default: 1e-6, or 1e-4 if
            nonlinear."
        maxSize:
          type: integer
          minimum: 1
          maximum: 1000
          description: "The most greedy steps for each basis. Default: 100."
        maxCells:
          type: integer
          minimum: 1
          maximum: 1024
          description: "The most cells that the box is cut into, where one model falls
            short. Default: 32, fewer for a large mesh, and 1 if maxSize is
            given."
        samples:
          type: integer
          minimum: 1
          maximum: 100000
          description: "The number of training points. Default: 1000, or 100 if nonlinear."
        seed:
          type: integer
          minimum: 0
          maximum: 4294967295
          description: "Fixes the training points. Default: 1."
        greedy:
          enum:
            - two-samplings
            - one-sampling
            - sensitivities
            - projection-error
          description: "How the greedy chooses points, and what it adds. Default:
            two-samplings."
        targets:
          enum:
            - fixed
            - varying
          description: "`varying` trains misfits for the targets that requests may give.
            Default: fixed."
        adjointFields:
          type: boolean
          description: "Keeps each output's adjoint basis in the model, for the field
            `adjoint.OUTPUT`. Default: false."
        supremizers:
          enum:
            - snapshot
            - each-term
            - query
            - none
          description: "What keeps a reduced saddle point stable. Default: snapshot."
        norm:
          enum:
            - inner-product
            - energy
          description: "The norm in which the greedy measures bounds; `energy` is for
            symmetric operators. Default: `inner-product`."
        exactAt:
          type: array
          items:
            type: object
            required:
              - parameters
            properties:
              parameters:
                type: object
                additionalProperties:
                  type: number
              targets:
                type: object
                additionalProperties:
                  type: object
                  additionalProperties:
                    type: number
            additionalProperties: false
          maxItems: 100
          description: Queries whose outputs, gradients and Hessians the model is to give
            exactly. An optimization that enriches the basis adds its own.
      additionalProperties: false
    UmBridgeError:
      type: object
      required:
        - error
      properties:
        error:
          type: object
          required:
            - type
            - message
          properties:
            type:
              type: string
            message:
              type: string
          additionalProperties: false
      additionalProperties: false
    UncertaintyAnswer:
      type: object
      required:
        - model
        - size
        - guarantee
        - samples
        - seed
        - outputs
        - events
        - truncated
        - warnings
      properties:
        model:
          type: string
          description: The id of the model that answered.
        size:
          type: integer
          description: The basis size used.
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        targets:
          type: object
          description: The reduced field that stands for each target in the request.
          additionalProperties:
            type: object
            required:
              - norm
              - normBound
            properties:
              norm:
                type: number
              normBound:
                type: number
                description: A bound of its distance from the full solution there.
        samples:
          type: integer
        seed:
          type: integer
        outputs:
          type: object
          additionalProperties:
            type: object
            required:
              - mean
              - sd
              - quantiles
              - histogram
            properties:
              mean:
                $ref: "#/components/schemas/Statistic"
              sd:
                $ref: "#/components/schemas/Statistic"
              quantiles:
                type: object
                additionalProperties:
                  $ref: "#/components/schemas/Statistic"
              histogram:
                type: object
                required:
                  - edges
                  - shares
                properties:
                  edges:
                    type: array
                    items:
                      type: number
                  shares:
                    type: array
                    items:
                      type: number
                    description: Of the samples, between each two edges.
              sobol:
                type: object
                additionalProperties:
                  type: object
                  required:
                    - first
                    - total
                  properties:
                    first:
                      $ref: "#/components/schemas/Statistic"
                    total:
                      $ref: "#/components/schemas/Statistic"
              meshError:
                type: number
                description: An estimate of the mesh's own error, at the parameters' medians.
              unit:
                type: string
                maxLength: 32
                description: Shown beside its numbers. Ritz converts no units.
        unanswered:
          type: object
          description: The outputs that are left out since they have no bounded value
            here, such as an expression that divides by zero, each with the
            reason.
          additionalProperties:
            type: string
        events:
          type: object
          additionalProperties:
            type: object
            required:
              - probability
              - lower
              - upper
              - standardError
              - bound
              - untruncated
            properties:
              probability:
                type: number
              lower:
                type: number
              upper:
                type: number
              standardError:
                type: number
                description: An estimate of the error that sampling makes.
              bound:
                type: number
                description: On the same samples, the full model would give a number no further
                  than this.
              untruncated:
                type: object
                required:
                  - lower
                  - upper
                properties:
                  lower:
                    type: number
                  upper:
                    type: number
                description: The interval for the whole distributions, whatever happens outside
                  the box.
            description: "`lower` and `upper` are a 95% interval, widened by the bounds."
        truncated:
          type: number
          description: The probability outside the box. The statistics are of what lies
            inside.
        warnings:
          type: array
          items:
            type: string
    UncertaintyRequest:
      type: object
      required:
        - parameters
      properties:
        parameters:
          type: object
          description: For each parameter a number, or a distribution independent of the
            others.
          additionalProperties:
            anyOf:
              - type: number
              - $ref: "#/components/schemas/Distribution"
        samples:
          type: integer
          minimum: 32
          maximum: 100000000
          description: "Default: 10,000."
        seed:
          type: integer
          minimum: 0
          maximum: 140737488355328
          description: "Default: 1."
        sobol:
          type: boolean
          description: Also give Sobol indices. With d distributions, that takes d + 2
            times the work.
        quantiles:
          type: array
          items:
            type: number
            exclusiveMinimum: 0
            exclusiveMaximum: 1
          maxItems: 100
          description: "Default: 0.01, 0.05, 0.25, 0.5, 0.75, 0.95 and 0.99."
        events:
          type: object
          maxProperties: 100
          description: Each happens where its expression is within its limits.
          additionalProperties:
            type: object
            required:
              - expression
            properties:
              expression:
                type: string
                description: Of outputs and parameters.
              min:
                type: number
              max:
                type: number
            additionalProperties: false
        outputs:
          type: array
          items:
            type: string
          description: "The outputs wanted. Default: all."
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        targets:
          type: object
          description: "For a misfit output, by name: the parameter point whose reduced
            field replaces its target."
          additionalProperties:
            $ref: "#/components/schemas/Point"
        run:
          type: object
          required:
            - parameters
            - step
          properties:
            parameters:
              type: object
              description: For each parameter a number, or a list with a value for each step.
              additionalProperties:
                anyOf:
                  - type: number
                  - type: array
                    items:
                      type: number
                    minItems: 1
                    maxItems: 100000
            step:
              anyOf:
                - type: number
                  exclusiveMinimum: 0
                - type: array
                  items:
                    type: number
                    exclusiveMinimum: 0
                  minItems: 1
                  maxItems: 100000
              description: The length of every step, or of each.
            steps:
              type: integer
              minimum: 1
              maximum: 100000
              description: "Default: the length of the lists."
            start:
              type: number
              description: "The time before the first step. Default: that of `state`, or 0."
            state:
              type: string
              description: Go on from this `state` of an earlier answer.
            from:
              type: object
              description: Start at the steady state of these values. The others are as in the
                first step.
              additionalProperties:
                type: number
          additionalProperties: false
          description: Ask about a run in time, whose signals are given here. For each
            output NAME there are then NAME_end, NAME_peak and NAME_integral.
      additionalProperties: false
    VerificationReport:
      type: object
      required:
        - model
        - size
        - withinBounds
        - points
      properties:
        model:
          type: string
        size:
          type: integer
        withinBounds:
          type: boolean
          description: Whether every error is within its bound.
        refinedUnknowns:
          type: integer
          description: Of the refined problem.
        points:
          type: array
          items:
            type: object
            required:
              - parameters
              - withinBounds
              - state
              - outputs
            properties:
              parameters:
                $ref: "#/components/schemas/Point"
              withinBounds:
                type: boolean
              state:
                type: object
                required:
                  - norm
                  - error
                  - bound
                properties:
                  norm:
                    type: number
                  error:
                    type: number
                    description: The distance from the full solution.
                  bound:
                    type: number
                    description: The full answer is no further than this from `value`.
              outputs:
                type: object
                additionalProperties:
                  type: object
                  required:
                    - value
                    - bound
                    - lower
                    - upper
                    - full
                    - error
                  properties:
                    value:
                      type: number
                    bound:
                      type: number
                      description: The full answer is no further than this from `value`.
                    lower:
                      type: number
                    upper:
                      type: number
                    unit:
                      type: string
                      maxLength: 32
                      description: Shown beside its numbers. Ritz converts no units.
                    at:
                      type: array
                      items:
                        type: number
                      description: "Of a maximum or minimum: its place on the shape."
                    unknown:
                      type: integer
                      description: The same in a model from matrices, counted from 1.
                    meshError:
                      type: number
                      description: An estimate, not a bound, of the distance from `full` to the exact
                        value.
                    singular:
                      type: boolean
                      description: True if the output keeps changing as the mesh is refined, so that
                        no digit holds.
                    full:
                      type: number
                    error:
                      type: number
                      description: The distance from the full solution.
                    refined:
                      type: number
                      description: The full value on the refined mesh.
        run:
          type: object
          required:
            - steps
            - withinBounds
            - outputs
          properties:
            steps:
              type: integer
            withinBounds:
              type: boolean
            outputs:
              type: object
              additionalProperties:
                type: object
                required:
                  - time
                  - full
                  - error
                  - bound
                properties:
                  time:
                    type: number
                  full:
                    type: number
                  error:
                    type: number
                    description: The distance from the full solution.
                  bound:
                    type: number
                    description: The full answer is no further than this from `value`.
                  unit:
                    type: string
                    maxLength: 32
                    description: Shown beside its numbers. Ritz converts no units.
                description: At the step whose error is the largest share of its bound.
        pointsOmitted:
          type: boolean
          description: "In a list of jobs: the report is long, so get its job for them."
    VerificationRequest:
      type: object
      properties:
        points:
          type: array
          items:
            $ref: "#/components/schemas/Point"
          minItems: 1
          maxItems: 1000
        count:
          type: integer
          minimum: 1
          maximum: 1000
          description: "In place of `points`: this many random ones. Default: 10."
        seed:
          type: integer
          minimum: 0
        size:
          type: integer
          minimum: 1
          description: "Use the first N greedy steps of each basis. Default: all."
        run:
          type: object
          required:
            - parameters
            - step
          properties:
            parameters:
              type: object
              description: For each parameter a number, or a list with a value for each step.
              additionalProperties:
                anyOf:
                  - type: number
                  - type: array
                    items:
                      type: number
                    minItems: 1
                    maxItems: 100000
            step:
              anyOf:
                - type: number
                  exclusiveMinimum: 0
                - type: array
                  items:
                    type: number
                    exclusiveMinimum: 0
                  minItems: 1
                  maxItems: 100000
              description: The length of every step, or of each.
            steps:
              type: integer
              minimum: 1
              maximum: 100000
              description: "Default: the length of the lists."
            start:
              type: number
              description: "The time before the first step. Default: that of `state`, or 0."
            state:
              type: string
              description: Go on from this `state` of an earlier answer.
            from:
              type: object
              description: Start at the steady state of these values. The others are as in the
                first step.
              additionalProperties:
                type: number
          additionalProperties: false
          description: "For a model with `time`: step the full problem through this.
            Default without `points`: a random run."
        refine:
          type: boolean
          description: Also solve on the mesh refined once, to estimate the mesh's own
            error.
      additionalProperties: false
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: Needed only if the server has keys. Each route names its role;
        `train` may also query.
paths:
  /metrics:
    get:
      operationId: getMetrics
      summary: Metrics for Prometheus
      tags:
        - service
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The metrics.
          content:
            text/plain:
              schema:
                type: string
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/jobs:
    post:
      operationId: submitJob
      summary: Train a model
      tags:
        - jobs
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Submission"
          multipart/form-data:
            schema:
              type: object
              properties:
                problem:
                  type: string
                  format: binary
              additionalProperties:
                type: string
                format: binary
              description: The document is in the part `problem`. Every other part is a file,
                known by its file name.
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: Sending the same request with the same key again gives the same job.
        - schema:
            type: string
            maxLength: 2000
          in: header
          name: webhook-url
          required: false
          description: It is sent the job, once that has ended. Its host must be on the
            server's list.
      security:
        - apiKey:
            - train
      responses:
        "202":
          description: The job, queued.
          headers:
            Location:
              schema:
                type: string
              description: The path of what was made.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
    get:
      operationId: listJobs
      summary: List jobs, newest first
      tags:
        - jobs
      parameters:
        - schema:
            type: string
          in: query
          name: cursor
          required: false
          description: The `next` of the page before.
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: limit
          required: false
          description: "The most items wanted. Default: 100."
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: A page of jobs.
          content:
            application/json:
              schema:
                type: object
                required:
                  - items
                  - next
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Job"
                  next:
                    anyOf:
                      - type: string
                      - type: "null"
                    description: The cursor of the next page; null on the last.
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/retrain:
    post:
      operationId: retrain
      summary: Train a model's stored document again, as a new version
      tags:
        - jobs
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                training:
                  $ref: "#/components/schemas/TrainingOptions"
              additionalProperties: false
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: Sending the same request with the same key again gives the same job.
        - schema:
            type: string
            maxLength: 2000
          in: header
          name: webhook-url
          required: false
          description: It is sent the job, once that has ended. Its host must be on the
            server's list.
      security:
        - apiKey:
            - train
      responses:
        "202":
          description: The job, queued.
          headers:
            Location:
              schema:
                type: string
              description: The path of what was made.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/jobs/{id}:
    get:
      operationId: getJob
      summary: Get a job's state and progress
      tags:
        - jobs
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The job's id.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
    delete:
      operationId: cancelJob
      summary: Cancel a job
      tags:
        - jobs
      description: A job that has finished, or is publishing its model, is left as it is.
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The job's id.
      security:
        - apiKey:
            - train
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/jobs/{id}/events:
    get:
      operationId: followJob
      summary: Follow a job by server-sent events
      tags:
        - jobs
      description: "The `data` of each event is the job as JSON: first as it is now,
        then whenever it changes. The stream ends when the job does."
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The job's id.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The events.
          content:
            text/event-stream:
              schema:
                type: string
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/examples:
    get:
      operationId: listExamples
      summary: List the built-in problems, by name
      tags:
        - jobs
      parameters:
        - schema:
            type: string
          in: query
          name: cursor
          required: false
          description: The `next` of the page before.
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: limit
          required: false
          description: "The most items wanted. Default: 100."
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: A page of examples.
          content:
            application/json:
              schema:
                type: object
                required:
                  - items
                  - next
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Example"
                  next:
                    anyOf:
                      - type: string
                      - type: "null"
                    description: The cursor of the next page; null on the last.
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/schemas/problem.json:
    get:
      operationId: getProblemSchema
      summary: The problem document's JSON Schema, for editors
      tags:
        - jobs
      security: []
      responses:
        "200":
          description: The schema.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models:
    get:
      operationId: listModels
      summary: List models
      tags:
        - models
      parameters:
        - schema:
            type: string
          in: query
          name: cursor
          required: false
          description: The `next` of the page before.
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: limit
          required: false
          description: "The most items wanted. Default: 100."
        - schema:
            type: string
          in: query
          name: name
          required: false
          description: Only the versions of this name.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: A page of models.
          content:
            application/json:
              schema:
                type: object
                required:
                  - items
                  - next
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/ModelSummary"
                  next:
                    anyOf:
                      - type: string
                      - type: "null"
                    description: The cursor of the next page; null on the last.
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
    post:
      operationId: importModel
      summary: Import a model file
      tags:
        - models
      description: The body is the file, or a multipart form of that one file. The
        model keeps its id.
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
      security:
        - apiKey:
            - train
      responses:
        "201":
          description: The model.
          headers:
            Location:
              schema:
                type: string
              description: The path of what was made.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ModelSummary"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}:
    get:
      operationId: getModel
      summary: Describe a model
      tags:
        - models
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The model.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ModelSummary"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
    delete:
      operationId: deleteModel
      summary: Delete a model
      tags:
        - models
      description: By name, only the newest goes; the name then means the one before
        it. A model that an alias means is refused.
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - train
      responses:
        "204":
          description: Deleted.
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/file:
    get:
      operationId: exportModel
      summary: Download a model's file
      tags:
        - models
      parameters:
        - schema:
            type: boolean
          in: query
          name: source
          required: false
          description: False leaves out the document, its files, the mesh and the fields.
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The file.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/document:
    get:
      operationId: getDocument
      summary: The document that a model was trained from
      tags:
        - models
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The document.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ProblemDocument"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/aliases:
    get:
      operationId: listAliases
      summary: List aliases
      tags:
        - models
      parameters:
        - schema:
            type: string
          in: query
          name: cursor
          required: false
          description: The `next` of the page before.
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: limit
          required: false
          description: "The most items wanted. Default: 100."
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: A page of aliases.
          content:
            application/json:
              schema:
                type: object
                required:
                  - items
                  - next
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Alias"
                  next:
                    anyOf:
                      - type: string
                      - type: "null"
                    description: The cursor of the next page; null on the last.
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/aliases/{alias}:
    get:
      operationId: getAlias
      summary: Say which model an alias means
      tags:
        - models
      parameters:
        - schema:
            type: string
          in: path
          name: alias
          required: true
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The alias.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Alias"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
    put:
      operationId: setAlias
      summary: Make or move an alias
      tags:
        - models
      description: It means the model that `model` means now, until it is moved again.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - model
              properties:
                model:
                  type: string
                  description: A model's id, an alias, or a name, which means its newest model.
              additionalProperties: false
      parameters:
        - schema:
            type: string
          in: path
          name: alias
          required: true
      security:
        - apiKey:
            - train
      responses:
        "200":
          description: The alias.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Alias"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
    delete:
      operationId: deleteAlias
      summary: Delete an alias, and keep its model
      tags:
        - models
      parameters:
        - schema:
            type: string
          in: path
          name: alias
          required: true
      security:
        - apiKey:
            - train
      responses:
        "204":
          description: Deleted.
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/fmu:
    get:
      operationId: exportFmu
      summary: Download a model with time as an FMI 2.0 unit
      tags:
        - queries
      parameters:
        - schema:
            type: string
          in: query
          name: parameters
          required: false
          description: The constants, as in air:50,pad:3.
        - schema:
            type: number
            exclusiveMinimum: 0
          in: query
          name: step
          required: false
          description: "Default: the step that it was trained for."
        - schema:
            type: integer
            minimum: 1
          in: query
          name: size
          required: false
          description: "Use the first N greedy steps of each basis. Default: all."
        - schema:
            type: string
          in: query
          name: outputs
          required: false
          description: The outputs wanted, between commas.
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The FMU.
          content:
            application/zip:
              schema:
                type: string
                format: binary
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/solve:
    post:
      operationId: solve
      summary: Outputs with their bounds
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Query"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SolveAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/gradient:
    post:
      operationId: gradient
      summary: Outputs and their derivatives, with bounds
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/GradientQuery"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GradientAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/error-bound:
    post:
      operationId: errorBound
      summary: The state's error bound and its ingredients
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Query"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ErrorBoundAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/optimize:
    post:
      operationId: optimize
      summary: Minimise or maximise an expression
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/OptimizeRequest"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/OptimizeAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/pareto:
    post:
      operationId: pareto
      summary: The best trade-offs between two objectives
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ParetoRequest"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ParetoAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/field:
    post:
      operationId: field
      summary: The full-size solution, with a bound of its error
      tags:
        - queries
      description: "To `Accept: application/cbor` the same answer comes as CBOR, with
        typed arrays. A model with a mesh also answers as VTU, to `Accept:
        model/vnd.vtu`."
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/FieldQuery"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/FieldAnswer"
            application/cbor:
              schema:
                type: string
                format: binary
            model/vnd.vtu:
              schema:
                type: string
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/sweep:
    post:
      operationId: sweep
      summary: Outputs with their bounds at many points
      tags:
        - queries
      description: The answer has the form of the request, JSON or CSV, unless Accept
        asks for the other. A CSV has a column for each parameter, and takes its
        options from the query string.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SweepQuery"
          text/csv:
            schema:
              type: string
              format: binary
      parameters:
        - schema:
            type: integer
            minimum: 1
          in: query
          name: size
          required: false
          description: "Use the first N greedy steps of each basis. Default: all."
        - schema:
            type: number
            exclusiveMinimum: 0
          in: query
          name: tolerance
          required: false
          description: Use the smallest basis whose relative state bound meets this.
        - schema:
            type: string
          in: query
          name: outputs
          required: false
          description: The outputs wanted, between commas.
        - schema:
            type: boolean
          in: query
          name: markErrors
          required: false
          description: Give a bad point an `error` and no outputs, and answer the others.
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: A result for each point, in order.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SweepAnswer"
            text/csv:
              schema:
                type: string
                format: binary
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/simulate:
    post:
      operationId: simulate
      summary: Outputs with their bounds at each step of a run in time
      tags:
        - queries
      description: The answer has the form of the request, JSON or CSV, unless Accept
        asks for the other. A CSV has a time column and one for each signal, and
        takes the rest from the query string.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SimulateRequest"
          text/csv:
            schema:
              type: string
              format: binary
      parameters:
        - schema:
            type: string
          in: query
          name: parameters
          required: false
          description: Those that have no column, as in air:50,pad:3.
        - schema:
            type: string
          in: query
          name: from
          required: false
          description: Start at the steady state of these values, as in power:0.
        - schema:
            type: string
          in: query
          name: outputs
          required: false
          description: The outputs wanted, between commas.
        - schema:
            type: integer
            minimum: 1
          in: query
          name: size
          required: false
          description: "Use the first N greedy steps of each basis. Default: all."
        - schema:
            type: number
          in: query
          name: start
          required: false
          description: "The time before the first step. Default: that of `state`, or 0."
        - schema:
            type: string
          in: query
          name: state
          required: false
          description: Go on from this `state` of an earlier answer.
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: frames
          required: false
          description: Also give the states at up to this many steps, evenly spread, for
            `field`.
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The outputs after each step.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SimulateAnswer"
            text/csv:
              schema:
                type: string
                format: binary
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/state-space:
    post:
      operationId: stateSpace
      summary: The matrices of the reduced dynamics near a steady state
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StateSpaceRequest"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/StateSpace"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/uncertainty:
    post:
      operationId: uncertainty
      summary: Statistics of the outputs, from distributions of the parameters
      tags:
        - queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/UncertaintyRequest"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UncertaintyAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/calibrate:
    post:
      operationId: calibrate
      summary: Fit parameters to readings
      tags:
        - queries
      description: A CSV has a column for each output that was read and each parameter
        that was varied, and takes the rest from the query string. With a time
        column it is one run. The answer is JSON.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/CalibrateRequest"
          text/csv:
            schema:
              type: string
              format: binary
      parameters:
        - schema:
            type: string
          in: query
          name: unknown
          required: false
          description: The parameters to fit, between commas.
        - schema:
            type: string
          in: query
          name: parameters
          required: false
          description: The known ones that have no column, as in ambient:20,power:5.
        - schema:
            type: string
          in: query
          name: noise
          required: false
          description: As in chip1:0.2,chip2:0.2.
        - schema:
            type: string
          in: query
          name: ignore
          required: false
          description: Columns to pass over, between commas.
        - schema:
            type: string
          in: query
          name: from
          required: false
          description: Start the run at the steady state of these values, as in power:0.
        - schema:
            type: string
          in: query
          name: start
          required: false
          description: A first guess, as in pad:3.
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: starts
          required: false
          description: "How many searches: the first from `start`, the others spread out.
            Default: 8."
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
          in: query
          name: substeps
          required: false
          description: "Take each step of a run in this many parts. Default: 1."
        - schema:
            type: integer
            minimum: 1
          in: query
          name: size
          required: false
          description: "Use the first N greedy steps of each basis. Default: all."
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/CalibrateAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/verifications:
    post:
      operationId: verify
      summary: Check the bounds against full solves
      tags:
        - queries
      description: When the job has succeeded, its `verification` has each error
        beside its bound.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/VerificationRequest"
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: Sending the same request with the same key again gives the same job.
        - schema:
            type: string
            maxLength: 2000
          in: header
          name: webhook-url
          required: false
          description: It is sent the job, once that has ended. Its host must be on the
            server's list.
      security:
        - apiKey:
            - train
      responses:
        "202":
          description: The job, queued.
          headers:
            Location:
              schema:
                type: string
              description: The path of what was made.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/models/{ref}/studies:
    post:
      operationId: submitStudy
      summary: Run a long query as a job
      tags:
        - queries
      description: When the job has succeeded, `GET /v1/jobs/{id}/answer` gives its answer.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StudyRequest"
        description: One query's request, under the query's name.
      parameters:
        - schema:
            type: string
          in: path
          name: ref
          required: true
          description: A model's id, an alias, or a name, which means its newest model.
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: Sending the same request with the same key again gives the same job.
        - schema:
            type: string
            maxLength: 2000
          in: header
          name: webhook-url
          required: false
          description: It is sent the job, once that has ended. Its host must be on the
            server's list.
      security:
        - apiKey:
            - train
      responses:
        "202":
          description: The job, queued.
          headers:
            Location:
              schema:
                type: string
              description: The path of what was made.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /v1/jobs/{id}/answer:
    get:
      operationId: getAnswer
      summary: Get a study's answer
      tags:
        - jobs
      parameters:
        - schema:
            type: string
          in: path
          name: id
          required: true
          description: The job's id.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: What the query's own route would give.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/StudyAnswer"
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /umbridge/Info:
    get:
      operationId: umbridgeInfo
      summary: The protocol's version and the models' names
      tags:
        - umbridge
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - protocolVersion
                  - models
                properties:
                  protocolVersion:
                    type: number
                  models:
                    type: array
                    items:
                      type: string
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/ModelInfo:
    post:
      operationId: umbridgeModelInfo
      summary: What a model supports
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - support
                properties:
                  support:
                    type: object
                    additionalProperties:
                      type: boolean
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/InputSizes:
    post:
      operationId: umbridgeInputSizes
      summary: The number of parameters
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
                config:
                  anyOf:
                    - type: object
                      properties:
                        outputs:
                          type: array
                          items:
                            type: string
                          description: "The outputs wanted. Default: all."
                        size:
                          type: integer
                          minimum: 1
                          description: "Use the first N greedy steps of each basis. Default: all."
                        targets:
                          type: object
                          description: "For a misfit output, by name: the parameter point whose reduced
                            field replaces its target."
                          additionalProperties:
                            $ref: "#/components/schemas/Point"
                        tolerance:
                          type: number
                          exclusiveMinimum: 0
                          description: Use the smallest basis whose relative state bound meets this.
                        bounds:
                          type: boolean
                          description: "Whether a second output vector has the bounds. Default: true."
                      additionalProperties: false
                    - type: "null"
                    - type: array
                      items:
                        type: number
                      maxItems: 0
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - inputSizes
                properties:
                  inputSizes:
                    type: array
                    items:
                      type: integer
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/OutputSizes:
    post:
      operationId: umbridgeOutputSizes
      summary: The number of outputs, and of their bounds
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
                config:
                  anyOf:
                    - type: object
                      properties:
                        outputs:
                          type: array
                          items:
                            type: string
                          description: "The outputs wanted. Default: all."
                        size:
                          type: integer
                          minimum: 1
                          description: "Use the first N greedy steps of each basis. Default: all."
                        targets:
                          type: object
                          description: "For a misfit output, by name: the parameter point whose reduced
                            field replaces its target."
                          additionalProperties:
                            $ref: "#/components/schemas/Point"
                        tolerance:
                          type: number
                          exclusiveMinimum: 0
                          description: Use the smallest basis whose relative state bound meets this.
                        bounds:
                          type: boolean
                          description: "Whether a second output vector has the bounds. Default: true."
                      additionalProperties: false
                    - type: "null"
                    - type: array
                      items:
                        type: number
                      maxItems: 0
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - outputSizes
                properties:
                  outputSizes:
                    type: array
                    items:
                      type: integer
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/Evaluate:
    post:
      operationId: umbridgeEvaluate
      summary: The outputs' values, and their bounds
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
                - input
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
                config:
                  anyOf:
                    - type: object
                      properties:
                        outputs:
                          type: array
                          items:
                            type: string
                          description: "The outputs wanted. Default: all."
                        size:
                          type: integer
                          minimum: 1
                          description: "Use the first N greedy steps of each basis. Default: all."
                        targets:
                          type: object
                          description: "For a misfit output, by name: the parameter point whose reduced
                            field replaces its target."
                          additionalProperties:
                            $ref: "#/components/schemas/Point"
                        tolerance:
                          type: number
                          exclusiveMinimum: 0
                          description: Use the smallest basis whose relative state bound meets this.
                        bounds:
                          type: boolean
                          description: "Whether a second output vector has the bounds. Default: true."
                      additionalProperties: false
                    - type: "null"
                    - type: array
                      items:
                        type: number
                      maxItems: 0
                input:
                  type: array
                  items:
                    type: array
                    items:
                      type: number
                  description: "One vector: the parameters, in the model's order."
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - output
                properties:
                  output:
                    type: array
                    items:
                      type: array
                      items:
                        type: number
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/Gradient:
    post:
      operationId: umbridgeGradient
      summary: The gradient of a weighted sum of the outputs
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
                - input
                - inWrt
                - outWrt
                - sens
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
                config:
                  anyOf:
                    - type: object
                      properties:
                        outputs:
                          type: array
                          items:
                            type: string
                          description: "The outputs wanted. Default: all."
                        size:
                          type: integer
                          minimum: 1
                          description: "Use the first N greedy steps of each basis. Default: all."
                        targets:
                          type: object
                          description: "For a misfit output, by name: the parameter point whose reduced
                            field replaces its target."
                          additionalProperties:
                            $ref: "#/components/schemas/Point"
                        tolerance:
                          type: number
                          exclusiveMinimum: 0
                          description: Use the smallest basis whose relative state bound meets this.
                        bounds:
                          type: boolean
                          description: "Whether a second output vector has the bounds. Default: true."
                      additionalProperties: false
                    - type: "null"
                    - type: array
                      items:
                        type: number
                      maxItems: 0
                input:
                  type: array
                  items:
                    type: array
                    items:
                      type: number
                  description: "One vector: the parameters, in the model's order."
                inWrt:
                  enum:
                    - 0
                  description: There is one input vector.
                outWrt:
                  enum:
                    - 0
                    - 1
                  description: Only 0, the values, has derivatives.
                sens:
                  anyOf:
                    - type: array
                      items:
                        type: number
                    - type: number
                  description: A weight for each output.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - output
                properties:
                  output:
                    type: array
                    items:
                      type: number
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/ApplyJacobian:
    post:
      operationId: umbridgeApplyJacobian
      summary: The outputs' derivatives in a direction
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
                - input
                - inWrt
                - outWrt
                - vec
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
                config:
                  anyOf:
                    - type: object
                      properties:
                        outputs:
                          type: array
                          items:
                            type: string
                          description: "The outputs wanted. Default: all."
                        size:
                          type: integer
                          minimum: 1
                          description: "Use the first N greedy steps of each basis. Default: all."
                        targets:
                          type: object
                          description: "For a misfit output, by name: the parameter point whose reduced
                            field replaces its target."
                          additionalProperties:
                            $ref: "#/components/schemas/Point"
                        tolerance:
                          type: number
                          exclusiveMinimum: 0
                          description: Use the smallest basis whose relative state bound meets this.
                        bounds:
                          type: boolean
                          description: "Whether a second output vector has the bounds. Default: true."
                      additionalProperties: false
                    - type: "null"
                    - type: array
                      items:
                        type: number
                      maxItems: 0
                input:
                  type: array
                  items:
                    type: array
                    items:
                      type: number
                  description: "One vector: the parameters, in the model's order."
                inWrt:
                  enum:
                    - 0
                  description: There is one input vector.
                outWrt:
                  enum:
                    - 0
                    - 1
                  description: Only 0, the values, has derivatives.
                vec:
                  anyOf:
                    - type: array
                      items:
                        type: number
                    - type: number
                  description: A number for each parameter.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - output
                properties:
                  output:
                    type: array
                    items:
                      type: number
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /umbridge/ApplyHessian:
    post:
      operationId: umbridgeApplyHessian
      summary: A weighted sum's Hessian, times a vector
      tags:
        - umbridge
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required:
                - name
                - input
                - inWrt1
                - inWrt2
                - outWrt
                - sens
                - vec
              properties:
                name:
                  type: string
                  description: A model's name, which means its newest model; an alias; or an id.
                config:
                  anyOf:
                    - type: object
                      properties:
                        outputs:
                          type: array
                          items:
                            type: string
                          description: "The outputs wanted. Default: all."
                        size:
                          type: integer
                          minimum: 1
                          description: "Use the first N greedy steps of each basis. Default: all."
                        targets:
                          type: object
                          description: "For a misfit output, by name: the parameter point whose reduced
                            field replaces its target."
                          additionalProperties:
                            $ref: "#/components/schemas/Point"
                        tolerance:
                          type: number
                          exclusiveMinimum: 0
                          description: Use the smallest basis whose relative state bound meets this.
                        bounds:
                          type: boolean
                          description: "Whether a second output vector has the bounds. Default: true."
                      additionalProperties: false
                    - type: "null"
                    - type: array
                      items:
                        type: number
                      maxItems: 0
                input:
                  type: array
                  items:
                    type: array
                    items:
                      type: number
                  description: "One vector: the parameters, in the model's order."
                inWrt1:
                  enum:
                    - 0
                  description: There is one input vector.
                inWrt2:
                  enum:
                    - 0
                  description: There is one input vector.
                outWrt:
                  enum:
                    - 0
                    - 1
                  description: Only 0, the values, has derivatives.
                sens:
                  anyOf:
                    - type: array
                      items:
                        type: number
                    - type: number
                  description: A weight for each output.
                vec:
                  anyOf:
                    - type: array
                      items:
                        type: number
                    - type: number
                  description: A number for each parameter.
      security:
        - apiKey:
            - query
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                  - output
                properties:
                  output:
                    type: array
                    items:
                      type: number
                additionalProperties: false
        4XX:
          description: The request is at fault.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
        5XX:
          description: The server failed, or (503) is busy or lost its store.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/UmBridgeError"
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the process answers
      tags:
        - service
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema:
                type: object
                required:
                  - status
                properties:
                  status:
                    type: string
                    enum:
                      - ok
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
  /readyz:
    get:
      operationId: getReadiness
      summary: Whether the process reaches its store and queue
      tags:
        - service
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema:
                type: object
                required:
                  - status
                properties:
                  status:
                    type: string
                    enum:
                      - ok
        4XX:
          description: The request is at fault.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
        5XX:
          description: The server failed, or (503) lost its store or queue.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/ProblemDetails"
servers:
  - url: /
tags:
  - name: jobs
    description: Training, and the jobs that do it.
  - name: models
    description: The trained models.
  - name: queries
    description: What a model answers.
  - name: umbridge
    description: UM-Bridge 1.0, for uncertainty quantification tools.
  - name: service
    description: For whoever runs the server.
