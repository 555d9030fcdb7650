;;; emacs.el --- What a user does in Emacs, as scenarios for emacs.test.ts  -*- lexical-binding: t -*-

(package-initialize)
(require 'doctest-lint)
(require 'eglot)

(setq make-backup-files nil
      eglot-sync-connect t
      eglot-connect-timeout 90
      eglot-confirm-server-initiated-edits nil
      jsonrpc-default-request-timeout 90)

(defun idle (seconds)
  "Let SECONDS pass, and run the idle timers, which a batch Emacs never does."
  (let ((end (+ (float-time) seconds)))
    (while (< (float-time) end)
      (accept-process-output nil 0.02)
      (dolist (timer (copy-sequence timer-idle-list))
        (when (memq timer timer-idle-list) (timer-event-handler timer))))))

(defun await (expected get)
  "Wait until GET gives EXPECTED.  The limit is only there to end a test that has failed."
  (let ((end (+ (float-time) 90)))
    (while (not (equal (funcall get) expected))
      (when (> (float-time) end)
        (error "Expected %S, got %S in\n%s" expected (funcall get) (buffer-string)))
      (idle 0.05))))

(defun underlined ()
  "List the texts that Flymake underlines, in order."
  (mapcar (lambda (each) (buffer-substring-no-properties (flymake-diagnostic-beg each) (flymake-diagnostic-end each)))
          (sort (flymake-diagnostics) (lambda (a b) (< (flymake-diagnostic-beg a) (flymake-diagnostic-beg b))))))

(defun go-to (part)
  "Wait until the buffer holds PART, and go there."
  (let ((find (lambda () (let ((case-fold-search nil)) (goto-char (point-min)) (and (search-forward part nil t) t)))))
    (await t find)
    (goto-char (match-beginning 0))))

(defun change (old new)
  (go-to old)
  (delete-char (length old))
  (insert new))

(defmacro picking (pattern &rest body)
  "Run BODY, and pick the first choice that matches PATTERN from the menu that it opens."
  (declare (indent 1))
  `(cl-letf (((symbol-function 'completing-read)
              (lambda (_prompt choices &rest _)
                (or (cl-find ,pattern (all-completions "" choices) :test #'string-match-p)
                    (error "No %S in %S" ,pattern (all-completions "" choices))))))
     ,@body))

(defun explains (pattern)
  "Wait until ElDoc shows PATTERN for point."
  (let* ((shown "")
         (eldoc-display-functions (list (lambda (texts _) (setq shown (mapconcat #'car texts "\n"))))))
    (eldoc t)
    (await t (lambda () (or (and (string-match-p pattern shown) t) shown)))))

(defun decorations (property)
  "List PROPERTY of our overlays, after fontifying as the display would."
  (when jit-lock-functions (jit-lock-fontify-now))
  (idle 0.2)
  (delq nil (mapcar (lambda (each) (and (overlay-get each 'doctest-lint) (overlay-get each property)))
                    (overlays-in (point-min) (point-max)))))

(defun start-eglot (contact)
  (let ((eglot-server-programs `(((js-mode python-mode) . ,contact))))
    (apply #'eglot (eglot--guess-contact)))
  (flymake-start))

(defun eglot-pick (pattern)
  ;; After a key, and not a click, the menu is in the minibuffer.
  (let ((last-nonmenu-event ?a))
    (picking pattern (eglot-code-actions (point) (point) nil t))))

(defun mend (others fix run update)
  "Mend the buffer with FIX, RUN and UPDATE.  OTHERS is what the main server underlines all along."
  (await `(,@others "+ellipsis") #'underlined)
  (go-to "ellipsis")
  (funcall fix)
  (go-to "+ELLIPSIS")
  (await others #'underlined)
  (funcall run)
  (await `(,@others "'é😀?'") #'underlined)
  (go-to "😀?")
  (funcall update)
  (go-to "😀!")
  (await others #'underlined)
  (save-buffer))

(defun scenario-beside-eglot (file)
  (find-file file)
  (doctest-lint-mode)
  (start-eglot (list "node" (getenv "MAIN_SERVER")))
  (mend (list (buffer-substring-no-properties 1 4)) #'doctest-lint-fix #'doctest-lint-run #'doctest-lint-update))

(defun scenario-eglot (file)
  (find-file file)
  (start-eglot #'doctest-lint-eglot-contact)
  (mend nil
        (lambda () (eglot-pick "ELLIPSIS"))
        (lambda () (eglot-pick "^Run these"))
        (lambda () (eglot-pick "^Update"))))

(defun scenario-lsp-mode (file)
  (setq lsp-client-packages nil
        lsp-auto-guess-root t
        lsp-guess-root-without-session t
        lsp-diagnostics-provider :flymake
        lsp-enable-snippet nil
        lsp-headerline-breadcrumb-enable nil
        lsp-response-timeout 90
        project-find-functions (list (lambda (folder) (cons 'transient folder))))
  (require 'lsp-mode)
  (require 'doctest-lint-lsp)
  (lsp-register-client
   (make-lsp-client :server-id 'main :major-modes '(js-mode)
                    :new-connection (lsp-stdio-connection (list "node" (getenv "MAIN_SERVER")))))
  (find-file file)
  (lsp)
  (await t (lambda () (bound-and-true-p flymake-mode)))
  (flymake-start)
  (cl-flet ((pick (pattern) (lambda () (picking pattern (call-interactively #'lsp-execute-code-action)))))
    (mend '("/**") (pick "ELLIPSIS") (pick "^Run these") (pick "^Update"))))

(defun scenario-write (file)
  (find-file file)
  (doctest-lint-mode)
  (doctest-lint-fix-all)
  (go-to "y = 3")
  (end-of-line)
  (execute-kbd-macro (kbd "RET"))
  (await ">>> " (lambda () (buffer-substring-no-properties (line-beginning-position) (point))))
  (insert "x * y")
  (doctest-lint-fill)
  (go-to "6")
  (save-buffer))

(defun scenario-flags (file)
  (find-file file)
  (doctest-lint-mode)
  (end-of-line)
  (completion-at-point)
  (explains "^ELLIPSIS: ")
  (save-buffer))

(defun scenario-names (file)
  (find-file file)
  (doctest-lint-mode)
  (start-eglot (list "node" (getenv "MAIN_SERVER")))
  (go-to "first")
  (explains "main hover")
  (await 'eglot #'xref-find-backend)
  (go-to "makeBox('")
  (explains "makeBox(label[^z]*Makes a box")
  ;; Not by its key, which `js-mode' takes for a command of its own in Emacs 28.
  (let ((this-command 'xref-find-definitions)) (call-interactively this-command))
  (await `(,(if (equal file "use.js") "böx" "box") 3 "makeBox")
         (lambda () (list (file-name-base buffer-file-name) (line-number-at-pos) (thing-at-point 'symbol t))))
  (find-file file)
  (go-to "').ar")
  (end-of-line)
  (completion-at-point)
  (doctest-lint-fill)
  (await t (lambda () (and (string-match-p "4$" (buffer-string)) t)))
  (await '(" => 42") (lambda () (decorations 'after-string)))
  (go-to "6 * 7")
  (await 'font-lock-constant-face (lambda () (get-char-property (point) 'face)))
  (save-buffer)
  (doctest-lint-mode -1)
  (await nil (lambda () (decorations 'doctest-lint))))

(defun scenario-snippet (file)
  (load (expand-file-name file))
  (let ((modes '( js-mode js-ts-mode js2-mode typescript-mode typescript-ts-mode tsx-ts-mode
                  python-mode python-ts-mode markdown-mode markdown-ts-mode rst-mode)))
    (with-temp-file "missing"
      (prin1 (cl-remove-if (lambda (mode)
                             (let ((hook (intern (format "%s-hook" mode))))
                               (and (boundp hook) (memq 'doctest-lint-mode (symbol-value hook)))))
                           modes)
             (current-buffer)))))

(defun scenario-run-on-save (file)
  (setq doctest-lint-auto-run 'on-save)
  (find-file file)
  (doctest-lint-mode)
  (change "opened" "saved")
  (save-buffer)
  (await '("3") #'underlined))

(defun edit-in-hostile-project (file start run)
  "Accept all local variables of FILE, START the server, edit and save, and only then RUN."
  (let ((enable-local-variables :all)) (find-file file))
  (cl-assert (eq doctest-lint-auto-run 'on-type))
  (funcall start)
  (change "opened" "saved")
  (save-buffer)
  ;; Longer than the server waits before it runs, and an unasked run would then be ahead of the one asked for.
  (idle 3)
  (change "saved" "asked")
  (funcall run)
  (await '("3") #'underlined))

(defun scenario-hostile-project-mode (file)
  (edit-in-hostile-project file #'doctest-lint-mode #'doctest-lint-run))

(defun scenario-hostile-project-eglot (file)
  (edit-in-hostile-project file
                           (lambda () (start-eglot #'doctest-lint-eglot-contact))
                           (lambda () (eglot-pick "^Run these"))))
