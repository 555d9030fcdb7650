;;; doctest-lint.el --- Check, fix and run the examples in documentation  -*- lexical-binding: t -*-

;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; There are three ways to use doctest-language-server.  Pick one for a buffer.
;;
;; - `doctest-lint-mode' is a Flymake backend with a connection of its own.  It
;;   works alone, or beside the one server that Eglot gives a buffer.
;; - `doctest-lint-eglot-contact' makes it Eglot's server, for modes with no other.
;; - `doctest-lint-lsp' registers it with lsp-mode, as an add-on.

;;; Code:

(require 'cl-lib)
(require 'flymake)
(require 'doctest-lint-connection)
(require 'doctest-lint-display)
(require 'doctest-lint-typing)

;;;; Diagnostics

(defun doctest-lint--diagnostic (item)
  "Make a Flymake diagnostic of the LSP diagnostic ITEM."
  (pcase-let ((`(,beginning . ,end) (doctest-lint--region (plist-get item :range)))
              (rule (plist-get item :code)))
    (flymake-make-diagnostic
     (current-buffer) beginning (max end (1+ beginning))
     (if (eql (plist-get item :severity) 1) :error :warning)
     (concat (if rule (format "doctest [%s]: " rule) "doctest: ") (plist-get item :message)))))

(defvar-local doctest-lint--report-function nil
  "Flymake's latest callback.  It is an error to call an earlier one.")

(defun doctest-lint-flymake (report &rest _)
  "Flymake backend that hands the faults of the buffer's examples to REPORT."
  (doctest-lint--sync)
  (setq doctest-lint--report-function report)
  (let ((buffer (current-buffer))
        (tick (buffer-chars-modified-tick)))
    (cl-flet ((finish (items)
                (when (buffer-live-p buffer)
                  (with-current-buffer buffer
                    (when (and flymake-mode (eq report doctest-lint--report-function))
                      (funcall report (and (eql tick (buffer-chars-modified-tick))
                                           (mapcar #'doctest-lint--diagnostic items))
                               :region (save-restriction (widen) (cons (point-min) (point-max)))))))))
      (jsonrpc-async-request
       doctest-lint--connection :textDocument/diagnostic (list :textDocument (doctest-lint--identifier))
       :success-fn (lambda (answer) (finish (plist-get answer :items)))
       :error-fn (lambda (_) (finish nil))
       :timeout nil))))

;;;; Commands

(defun doctest-lint--send-command (command arguments)
  "Have the server execute COMMAND with ARGUMENTS, and show its answer."
  (jsonrpc-async-request
   doctest-lint--connection :workspace/executeCommand (list :command command :arguments arguments)
   :success-fn (lambda (report) (when report (doctest-lint--say (plist-get report :message))))
   :error-fn (lambda (problem) (doctest-lint--say (plist-get problem :message)))
   :timeout nil))

(defun doctest-lint--prepare ()
  "Bring the server up to date with this buffer, for a command."
  (unless (bound-and-true-p doctest-lint-mode)
    (user-error "Turn on `doctest-lint-mode' first"))
  (doctest-lint--sync))

(defun doctest-lint--execute (command whole-buffer)
  "Execute COMMAND on the examples at point, or on the WHOLE-BUFFER."
  (doctest-lint--prepare)
  (doctest-lint--send-command
   command (vconcat (list doctest-lint--uri)
                    (unless whole-buffer (list (plist-get (doctest-lint--position (point)) :line))))))

(defun doctest-lint-run (&optional whole-buffer)
  "Run the examples at point.  With a prefix argument, run the WHOLE-BUFFER."
  (interactive "P")
  (doctest-lint--execute "doctest.run" whole-buffer))

(defun doctest-lint-update (&optional whole-buffer)
  "Run the examples at point and accept their output.
With a prefix argument, do so for the WHOLE-BUFFER."
  (interactive "P")
  (doctest-lint--execute "doctest.update" whole-buffer))

(defun doctest-lint-fill ()
  "Run the prompt or statement at point and write its result."
  (interactive)
  (doctest-lint--execute "doctest.fill" nil))

(defun doctest-lint-cancel ()
  "Cancel the runs of this buffer."
  (interactive)
  (doctest-lint--execute "doctest.cancel" t))

(defun doctest-lint--actions (&optional kind)
  "List the code actions on the current line, or only those of KIND."
  (doctest-lint--prepare)
  (let ((position (doctest-lint--position (point))))
    (append (jsonrpc-request doctest-lint--connection :textDocument/codeAction
                             `( :textDocument ,(doctest-lint--identifier)
                                :range (:start ,position :end ,position)
                                :context (:diagnostics [] ,@(and kind `(:only [,kind]))))
                             :timeout doctest-lint--patience)
            nil)))

(defun doctest-lint--perform (action)
  "Carry out the code action ACTION."
  (let ((edit (plist-get action :edit))
        (command (plist-get action :command)))
    (when (and edit (not (doctest-lint--apply-edit edit)))
      (user-error "The buffer has changed; try again"))
    (when command
      (doctest-lint--send-command (plist-get command :command) (plist-get command :arguments)))))

(defun doctest-lint-actions ()
  "Choose among the fixes, suggestions and runs for the current line."
  (interactive)
  (let ((choices (mapcar (lambda (action) (cons (plist-get action :title) action))
                         (or (doctest-lint--actions) (user-error "No doctest actions here")))))
    (doctest-lint--perform (cdr (assoc (completing-read "Action: " choices nil t nil nil (caar choices)) choices)))))

(defun doctest-lint-fix ()
  "Apply the safe fix on the current line, or else offer the other actions."
  (interactive)
  (let ((safe (cl-find t (doctest-lint--actions "quickfix") :key (lambda (action) (plist-get action :isPreferred)))))
    (if safe (doctest-lint--perform safe) (doctest-lint-actions))))

(defun doctest-lint-fix-all ()
  "Apply every safe fix in the buffer."
  (interactive)
  (doctest-lint--perform (or (car (doctest-lint--actions "source.fixAll")) (user-error "Nothing to fix"))))

;;;; The mode

(defvar doctest-lint-command-map
  (let ((map (make-sparse-keymap)))
    (define-key map "a" #'doctest-lint-actions)
    (define-key map "f" #'doctest-lint-fix)
    (define-key map "F" #'doctest-lint-fix-all)
    (define-key map "r" #'doctest-lint-run)
    (define-key map "u" #'doctest-lint-update)
    (define-key map "o" #'doctest-lint-fill)
    (define-key map "k" #'doctest-lint-cancel)
    map)
  "The commands of `doctest-lint-mode', to bind under a prefix of your choice.")

(defconst doctest-lint--hooks
  '((eglot-managed-mode-hook doctest-lint--join)
    (flymake-diagnostic-functions doctest-lint-flymake)
    (after-save-hook doctest-lint--did-save)
    (kill-buffer-hook doctest-lint--did-close)
    (change-major-mode-hook doctest-lint--did-close)
    ;; These answer only inside examples, so they can go ahead of the main server's.
    (completion-at-point-functions doctest-lint--complete -10)
    (eldoc-documentation-functions doctest-lint--explain -10)
    (xref-backend-functions doctest-lint--xref-backend -10)
    ;; After `electric-indent-mode'.
    (post-self-insert-hook doctest-lint--insert-prompt 95))
  "What the mode adds to the hooks of a buffer, each with its depth.")

(defun doctest-lint--join ()
  "Add to the buffer's hooks.  Eglot replaces some of them when it starts or ends."
  (pcase-dolist (`(,hook ,function ,depth) doctest-lint--hooks)
    (add-hook hook function depth t))
  (jit-lock-register #'doctest-lint--decorate t)
  (if flymake-mode (flymake-start t) (flymake-mode 1)))

;;;###autoload
(define-minor-mode doctest-lint-mode
  "Check the examples in this buffer, beside any other language server.

\\{doctest-lint-command-map}"
  :lighter " Doctest"
  :group 'doctest-lint
  (if doctest-lint-mode
      (doctest-lint--join)
    (pcase-dolist (`(,hook ,function) doctest-lint--hooks)
      (remove-hook hook function t))
    (doctest-lint--undecorate)
    (setq doctest-lint--report-function nil)
    (doctest-lint--did-close)
    ;; Flymake keeps what a removed backend reported until it is restarted.
    (when flymake-mode
      (flymake-mode -1)
      (flymake-mode 1))))

;;;###autoload
(defun doctest-lint-eglot-contact (&rest _)
  "Say how to start the server, as a value in `eglot-server-programs'."
  (append (doctest-lint--command) (list :initializationOptions (doctest-lint--options))))

(provide 'doctest-lint)
;;; doctest-lint.el ends here
